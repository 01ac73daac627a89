// @needs ../../math/float.wgsl ../../rng/conversions.wgsl
// Turns unit vectors. A `pull` is beta times the local field, so that the weight of a spin is exp(pull · spin).

// Below this square length, a pull has no usable direction.
const NO_PULL = 1e-30;

// A plane vector rotated by the angle whose cosine and sine are `rotation`.
fn rotated(spin: vec3f, rotation: vec2f) -> vec3f {
  return vec3f(spin.xy * rotation.x + vec2f(-spin.y, spin.x) * rotation.y, 0.0);
}

// A vector at a uniform azimuth about the unit vector `axis`, with 1 - cos θ = `drop`. The frame is that of Duff et al. (2017).
fn tilted(axis: vec3f, drop: f32, random: u32) -> vec3f {
  let side = select(-1.0, 1.0, axis.z >= 0.0);
  let azimuth = rng_cos_sin(rng_to_uniform(random)) * sqrt(max(0.0, drop * (2.0 - drop)));
  let lean = dot(axis.xy, azimuth);
  return (1.0 - drop) * axis + vec3f(azimuth - axis.xy * lean / (1.0 + abs(axis.z)), -side * lean);
}
