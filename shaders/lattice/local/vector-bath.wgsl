// @needs ./turns.wgsl
// @expects Rng rng_bits4 COMPONENTS TRIES
// Draws a unit vector with weight exp(pull · spin).

// Draws on the circle, by rejection from a wrapped Cauchy law (Best and Fisher 1979), which passes at least 65% of the
// time. That chance does not depend on the old spin, so keeping it after TRIES failures is exact too.
fn circle_bath(rng: ptr<function, Rng>, own: vec3f, axis: vec3f, strength: f32) -> vec3f {
  // Their κ(r - 1), and the factor on the tangent of half the angle; neither cancels at any strength.
  let offset = 0.5 + 0.5 / (sqrt(1.0 + 4.0 * strength * strength) + 2.0 * strength);
  let narrowing = sqrt(offset / (2.0 * strength + offset));
  var found = vec3f();
  var tries = 0u;
  loop {
    let uniforms = rng_to_open_uniform4(rng_bits4(rng));
    let first = circle_try(uniforms.xy, strength, offset, narrowing);
    found = select(circle_try(uniforms.zw, strength, offset, narrowing), first, first.z > 0.0);
    tries += 2u;
    continuing { break if (found.z > 0.0) | (tries >= TRIES); }
  }
  return select(own, rotated(axis, found.xy), found.z > 0.0);
}

// The cosine and sine of an angle, and a number that is positive if it is accepted.
fn circle_try(uniforms: vec2f, strength: f32, offset: f32, narrowing: f32) -> vec3f {
  let half = normalize(rng_cos_sin(0.5 * (uniforms.x - 0.5)) * vec2f(1.0, narrowing));
  let drop = 2.0 * half.y * half.y;
  let c = offset + strength * drop;
  return vec3f(1.0 - drop, 2.0 * half.x * half.y, rng_log(c / uniforms.y) + 1.0 - c);
}

// Draws on the sphere, by inversion: 1 - cos θ is exponential, cut off at 2.
fn sphere_bath(rng: ptr<function, Rng>, axis: vec3f, strength: f32) -> vec3f {
  let random = rng_bits4(rng);
  let drop = -rng_log1p(rng_to_open_uniform(random.x) * rng_expm1(-2.0 * strength)) / strength;
  return tilted(axis, drop, random.y);
}

fn next_spin(rng: ptr<function, Rng>, own: vec3f, pull: vec3f, reach: f32) -> vec3f {
  let square = dot(pull, pull);
  let strength = sqrt(max(square, NO_PULL));
  let axis = select(pull / strength, vec3f(1.0, 0.0, 0.0), square <= NO_PULL);
  if (COMPONENTS == 2u) {
    return circle_bath(rng, own, axis, strength);
  } else {
    return sphere_bath(rng, axis, strength);
  }
}
