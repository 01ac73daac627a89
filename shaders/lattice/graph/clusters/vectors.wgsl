// @needs ../vectors.wgsl ../../../distributions/normal.wgsl
// @expects rng_to_open_uniform store_vector vector_at AXIS_COUPLINGS PLANAR
// Wolff's (1989) embedding for unit vectors. A mirror is the bits of its normal. Where z differs from the other axes
// (PLANAR), only the normals along z and at right angles to it keep the energy.

fn draw_mirror(rng: ptr<function, Rng>) -> vec4u {
  var normal = select(vec4f(), rng_to_normal4(rng_bits4(rng)), USED_AXES);
  if (PLANAR) {
    normal *= select(vec4f(1.0, 1.0, 0.0, 0.0), vec4f(0.0, 0.0, 1.0, 0.0), rng_bits4(rng).x < 0x80000000u);
  }
  return bitcast<vec4u>(select(vec4f(1.0, 0.0, 0.0, 0.0), normalize(normal), dot(normal, normal) > 1e-30));
}

fn has_weak_bonds(replica: u32) -> bool {
  return false;
}

// What mirroring takes from a spin. A component that rounding could keep from changing its sign counts as none.
fn change_of(spin: vec4f, mirror: vec4u) -> vec4f {
  let along = dot(spin, bitcast<vec4f>(mirror));
  return 2.0 * select(along, 0.0, abs(along) < 1e-6) * bitcast<vec4f>(mirror);
}

fn holds(loss: f32, random: u32) -> bool {
  return -rng_log(rng_to_open_uniform(random)) < loss;
}

fn is_pinned(replica: u32, mirror: vec4u, place: u32, random: u32) -> bool {
  return holds(dot(field_pull(vector_rule(replica), replica, place), change_of(vector_at(replica, place), mirror)), random);
}

fn bond_holds(replica: u32, mirror: vec4u, place: u32, entry: u32, random: u32) -> bool {
  let own = change_of(vector_at(replica, place), mirror);
  let other = change_of(vector_at(replica, place_in(neighbours[entry])), mirror);
  return holds(0.5 * vector_rule(replica).bond * f32(weight_of(replica, entry)) * dot(own * AXIS_COUPLINGS, other), random);
}

fn flip_spin(replica: u32, mirror: vec4u, place: u32) {
  let spin = vector_at(replica, place);
  store_vector(replica, place, spin - change_of(spin, mirror));
}
