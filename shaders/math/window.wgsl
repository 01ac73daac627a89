// Four words in a row from `older` followed by `newer`, beginning at word `start` (0 to 3) of `older`.
fn rng_window(older: vec4u, newer: vec4u, start: u32) -> vec4u {
  let far = (start & 2u) != 0u;
  let first = select(older, vec4u(older.zw, newer.xy), far);
  let fifth = select(newer.x, newer.z, far);
  return select(first, vec4u(first.yzw, fifth), (start & 1u) != 0u);
}
