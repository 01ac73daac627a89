// cos(8(x + y + z)), which nearly cancels. WGSL's own cos may be too rough for it.
fn integrand(x: vec3f) -> f32 {
  let turns = 8.0 * (x.x + x.y + x.z) / 6.2831853;
  return rng_cos_sin(fract(turns)).x;
}
