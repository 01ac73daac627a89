// The posterior of a straight line through line.csv, with normal noise of unknown size.
// montegpu posterior line.wgsl --data line.csv --bounds :,:,0: --warmup 1000 --sweeps 2000
struct Row { x: f32, y: f32 }
struct Line { intercept: f32, slope: f32, sigma: f32 }

@group(0) @binding(0) var<storage> rows: array<Row>;

// The width of a normal prior on the slope.
const slope_width = 10.0;

fn log_density(line: Line) -> f32 {
  var squares = 0.0;
  for (var i = 0u; i < arrayLength(&rows); i++) {
    let residual = rows[i].y - line.intercept - line.slope * rows[i].x;
    squares += residual * residual;
  }
  let prior = line.slope / slope_width;
  return -f32(arrayLength(&rows)) * log(line.sigma) - squares / (2 * line.sigma * line.sigma) - prior * prior / 2;
}
