// @needs ./normal.wgsl
// Normals, four at a time.

// The mean and the standard deviation.
@group(0) @binding(2) var<uniform> law_parameters: vec2f;

fn law_from_normals(z: vec4f) -> vec4u {
  return bitcast<vec4u>(law_parameters.x + law_parameters.y * z);
}

fn law_draw4(rng: ptr<function, Rng>) -> vec4u {
  return law_from_normals(rng_normal4(rng));
}

fn law_draw16(rng: ptr<function, Rng>) -> array<vec4u, 4> {
  let z = rng_normal16(rng);
  return array(law_from_normals(z[0]), law_from_normals(z[1]), law_from_normals(z[2]), law_from_normals(z[3]));
}
