// @needs ../math/float.wgsl
// The factors of src/kinetic/rate-law.ts. `law` holds the count at which a factor is one half, and Hill's coefficient.

fn rng_michaelis_menten(count: i32, law: vec2f) -> f32 {
  return f32(count) / (law.x + f32(count));
}

// The logistic function of the coefficient times ln(count / half), so that no power of a count can overflow.
fn rng_hill(count: i32, law: vec2f) -> f32 {
  let odds = law.y * rng_log(f32(max(count, 1)) / law.x);
  let small = rng_exp(-abs(odds));
  return select(select(small, 1.0, odds > 0.0) / (1.0 + small), f32(law.y < 0.0), count == 0);
}
