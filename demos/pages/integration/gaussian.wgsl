// A bell over the plane. Change it, and run it again.
fn integrand(x: vec2f) -> f32 {
  let r2 = dot(x, x);
  return exp(-r2);
}
