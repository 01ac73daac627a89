// Effects theta = mu + tau eta of eight schools. The axes are the eight eta, mu and tau, which avoids a funnel.

// For each school, its estimate and the standard error of that.
@group(0) @binding(0) var<storage> data: array<vec2f>;

fn log_density(x: RngPoint) -> f32 {
  var squares = x[8] * x[8] / 25;
  for (var j = 0; j < 8; j++) {
    let z = (data[j].x - x[8] - x[9] * x[j]) / data[j].y;
    squares += z * z + x[j] * x[j];
  }
  return -squares / 2 - log(1 + x[9] * x[9] / 25);
}

fn gradient(x: RngPoint) -> RngPoint {
  var slopes: RngPoint;
  slopes[8] = -x[8] / 25;
  slopes[9] = -2 * x[9] / (25 + x[9] * x[9]);
  for (var j = 0; j < 8; j++) {
    let pull = (data[j].x - x[8] - x[9] * x[j]) / (data[j].y * data[j].y);
    slopes[j] = pull * x[9] - x[j];
    slopes[8] += pull;
    slopes[9] += pull * x[j];
  }
  return slopes;
}

fn observe(x: RngPoint) -> array<f32, 10> {
  var values = x;
  for (var j = 0; j < 8; j++) {
    values[j] = x[8] + x[9] * x[j];
  }
  return values;
}
