// @needs ./vector-energies.wgsl ../local/vector-bath.wgsl ../../distributions/sphere.wgsl
// The heat bath of unit vectors without an energy of their own.

// Draws on the sphere in four dimensions by Wood's (1994) rejection, in terms of 1 - cos θ, so that nothing cancels at any
// strength. The chance to pass does not depend on the old spin, so keeping it after TRIES failures is exact too.
fn quaternion_bath(rng: ptr<function, Rng>, own: vec4f, pull: vec4f) -> vec4f {
  let square = dot(pull, pull);
  let strength = sqrt(max(square, NO_PULL));
  let axis = select(pull / strength, vec4f(1.0, 0.0, 0.0, 0.0), square <= NO_PULL);
  let b = 3.0 / (2.0 * strength + sqrt(4.0 * strength * strength + 9.0));
  let mode = 2.0 * b / (1.0 + b);
  var drop = 0.0;
  var passed = false;
  var tries = 0u;
  loop {
    let uniforms = rng_to_open_uniform4(rng_bits4(rng));
    // One coordinate of a point in a disk has the law Beta(3/2, 3/2), once it is moved to (0, 1).
    let z = 0.5 + 0.5 * sqrt(uniforms.x) * rng_cos_sin(uniforms.y).x;
    drop = 2.0 * b * z / (1.0 - z + b * z);
    let ratio = (mode + drop - mode * drop) / (mode * (2.0 - mode));
    passed = rng_log(uniforms.z) < strength * (mode - drop) + 3.0 * rng_log(ratio);
    tries++;
    continuing { break if passed | (tries >= TRIES); }
  }
  // The axis times i, j and k spans the directions at right angles to it.
  let aside = mat3x4f(axis.yxwz * vec4f(-1, 1, 1, -1), axis.zwxy * vec4f(-1, -1, 1, 1), axis.wzyx * vec4f(-1, 1, -1, 1));
  let sine = sqrt(max(0.0, drop * (2.0 - drop)));
  return select(own, (1.0 - drop) * axis + aside * (sine * rng_to_sphere(rng_bits4(rng).xy)), passed);
}

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let pull = pull_on(vector_rule(group), group, place);
  let own = vector_at(group, place);
  if (COMPONENTS == 4u) {
    store_vector(group, place, quaternion_bath(rng, own, pull));
  } else {
    store_vector(group, place, vec4f(next_spin(rng, own.xyz, pull.xyz, 0.0), 0.0));
  }
}
