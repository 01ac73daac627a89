// @needs ../storage/sites.wgsl
// A real number at each site.

@group(0) @binding(0) var<storage, read_write> spins: array<f32>;

fn spin_at(address: u32) -> f32 {
  return spins[address];
}

fn set_spin(address: u32, value: f32) {
  spins[address] = value;
}

// The values at one address along each axis, less `own`; 0 along unused axes. Working with differences keeps the digits
// of a field that has wandered far from zero.
fn differences_to(addresses: vec4u, own: f32) -> vec4f {
  var values = vec4f(spins[addresses.x], own, own, own);
  if (DIMENSION > 1u) { values.y = spins[addresses.y]; }
  if (DIMENSION > 2u) { values.z = spins[addresses.z]; }
  if (DIMENSION > 3u) { values.w = spins[addresses.w]; }
  return values - own;
}
