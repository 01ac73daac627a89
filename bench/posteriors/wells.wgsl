// A logistic regression of whether a household switched wells. The axes are the constant and the two coefficients.

// For each household: 1, the distance in hundreds of metres and the arsenic level, all negated if it did not switch.
@group(0) @binding(0) var<storage> data: array<vec3f>;

fn log_density(x: vec3f) -> f32 {
  var sum = 0.0;
  for (var i = 0u; i < arrayLength(&data); i++) {
    let logit = dot(x, data[i]);
    sum += min(logit, 0) - log(1 + exp(-abs(logit)));
  }
  return sum;
}

fn gradient(x: vec3f) -> vec3f {
  var slopes = vec3f();
  for (var i = 0u; i < arrayLength(&data); i++) {
    let row = data[i];
    slopes += row / (1 + exp(min(dot(x, row), 80)));
  }
  return slopes;
}
