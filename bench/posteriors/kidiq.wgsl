// A child's test score against its mother's IQ. The axes are the intercept, the slope and sigma.

// For each child, its score and that IQ.
@group(0) @binding(0) var<storage> data: array<vec2f>;

fn log_density(x: vec3f) -> f32 {
  let count = arrayLength(&data);
  var squares = 0.0;
  for (var i = 0u; i < count; i++) {
    let row = data[i];
    let residual = row.x - x.x - x.y * row.y;
    squares += residual * residual;
  }
  return -squares / (2 * x.z * x.z) - f32(count) * log(x.z) - log(1 + x.z * x.z / 6.25);
}

fn gradient(x: vec3f) -> vec3f {
  let count = arrayLength(&data);
  var sums = vec3f();
  for (var i = 0u; i < count; i++) {
    let row = data[i];
    let residual = row.x - x.x - x.y * row.y;
    sums += residual * vec3f(1, row.y, residual / x.z);
  }
  return sums / (x.z * x.z) - vec3f(0, 0, f32(count) / x.z + 2 * x.z / (6.25 + x.z * x.z));
}
