// A linear regression on five correlated predictors. The axes are their coefficients and sigma.

struct Row {
  first: vec4f,
  fifth: f32,
  y: f32,
}

@group(0) @binding(0) var<storage> data: array<Row>;

// The sums of the residual times each predictor, and times itself.
fn moments(x: RngPoint) -> array<f32, 6> {
  var first = vec4f();
  var others = vec2f();
  for (var i = 0u; i < arrayLength(&data); i++) {
    let row = data[i];
    let residual = row.y - dot(vec4f(x[0], x[1], x[2], x[3]), row.first) - x[4] * row.fifth;
    first += residual * row.first;
    others += residual * vec2f(row.fifth, residual);
  }
  return array(first.x, first.y, first.z, first.w, others.x, others.y);
}

fn log_density(x: RngPoint) -> f32 {
  var value = -moments(x)[5] / (2 * x[5] * x[5]) - f32(arrayLength(&data)) * log(x[5]);
  for (var i = 0; i < 6; i++) {
    value -= x[i] * x[i] / 200;
  }
  return value;
}

fn gradient(x: RngPoint) -> RngPoint {
  var slopes = moments(x);
  slopes[5] = slopes[5] / x[5] - f32(arrayLength(&data)) * x[5];
  for (var i = 0; i < 6; i++) {
    slopes[i] = slopes[i] / (x[5] * x[5]) - x[i] / 100;
  }
  return slopes;
}
