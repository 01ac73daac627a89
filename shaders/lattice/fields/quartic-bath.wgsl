// @needs ./local.wgsl
// The heat bath of φ⁴.

fn next_values(rng: ptr<function, Rng>, action: Action, own: vec4f, laplacian: vec4f) -> vec4f {
  return quartic_bath(rng, site_law(action, own, laplacian), own);
}
