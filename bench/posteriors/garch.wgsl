// GARCH(1, 1). The axes are mu, alpha0, alpha1, and the share of 1 - alpha1 that beta1 is, so that each has fixed bounds.

// The first standard deviation, and then the series.
@group(0) @binding(0) var<storage> data: array<f32>;

fn observe(x: vec4f) -> vec4f {
  return vec4f(x.xyz, x.w * (1 - x.z));
}

fn log_density(x: vec4f) -> f32 {
  let beta = observe(x).w;
  var variance = data[0] * data[0];
  var sum = 0.0;
  for (var t = 1u; t < arrayLength(&data); t++) {
    let shock = data[t] - x.x;
    sum += shock * shock / variance + log(variance);
    variance = x.y + x.z * shock * shock + beta * variance;
  }
  // The prior is flat in beta1, and the last term is the Jacobian of its share.
  return -sum / 2 + log(1 - x.z);
}

fn gradient(x: vec4f) -> vec4f {
  let beta = observe(x).w;
  var variance = data[0] * data[0];
  // The derivatives by mu, alpha0, alpha1 and beta1: of the variance, and of the log-likelihood.
  var carried = vec4f();
  var slopes = vec4f();
  for (var t = 1u; t < arrayLength(&data); t++) {
    let shock = data[t] - x.x;
    slopes += (carried * (shock * shock / variance - 1) / 2 + vec4f(shock, 0, 0, 0)) / variance;
    carried = vec4f(-2 * x.z * shock, 1, shock * shock, variance) + beta * carried;
    variance = x.y + x.z * shock * shock + beta * variance;
  }
  return vec4f(slopes.xy, slopes.z - x.w * slopes.w - 1 / (1 - x.z), (1 - x.z) * slopes.w);
}
