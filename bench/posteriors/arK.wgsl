// An autoregression of order 5. The axes are the constant, the five coefficients and sigma.

@group(0) @binding(0) var<storage> data: array<f32>;

// The sums of the residual times 1, times each of the five values before it, and times itself.
fn moments(x: RngPoint) -> array<f32, 7> {
  let beta = vec4f(x[1], x[2], x[3], x[4]);
  var recent = vec4f(data[4], data[3], data[2], data[1]);
  var oldest = data[0];
  var lagged = vec4f();
  var others = vec3f();
  for (var t = 5u; t < arrayLength(&data); t++) {
    let y = data[t];
    let residual = y - x[0] - dot(beta, recent) - x[5] * oldest;
    lagged += residual * recent;
    others += residual * vec3f(1, oldest, residual);
    oldest = recent.w;
    recent = vec4f(y, recent.xyz);
  }
  return array(others.x, lagged.x, lagged.y, lagged.z, lagged.w, others.y, others.z);
}

fn log_density(x: RngPoint) -> f32 {
  let variance = x[6] * x[6];
  var value = -moments(x)[6] / (2 * variance) - f32(arrayLength(&data) - 5) * log(x[6]) - log(1 + variance / 6.25);
  for (var i = 0; i < 6; i++) {
    value -= x[i] * x[i] / 200;
  }
  return value;
}

fn gradient(x: RngPoint) -> RngPoint {
  let variance = x[6] * x[6];
  var slopes = moments(x);
  for (var i = 0; i < 6; i++) {
    slopes[i] = slopes[i] / variance - x[i] / 100;
  }
  slopes[6] = (slopes[6] / variance - f32(arrayLength(&data) - 5)) / x[6] - 2 * x[6] / (6.25 + variance);
  return slopes;
}
