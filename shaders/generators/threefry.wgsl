// Threefry4x32-20 (Salmon, Moraes, Dror and Shaw 2011) as a counter-based engine.

// Four blocks side by side: `a` holds the first word of each, and so on.
struct RngThreefry {
  a: vec4u,
  b: vec4u,
  c: vec4u,
  d: vec4u,
}

fn rng_threefry_rotate(x: vec4u, bits: u32) -> vec4u {
  return (x << vec4u(bits)) | (x >> vec4u(32u - bits));
}

// Mixes both pairs, and exchanges their second words.
fn rng_threefry_round(x: RngThreefry, first: u32, second: u32) -> RngThreefry {
  let a = x.a + x.b;
  let c = x.c + x.d;
  return RngThreefry(a, rng_threefry_rotate(x.d, second) ^ c, c, rng_threefry_rotate(x.b, first) ^ a);
}

fn rng_threefry_inject(x: RngThreefry, key: vec4u, count: u32) -> RngThreefry {
  return RngThreefry(x.a + key.x, x.b + key.y, x.c + key.z, x.d + (key.w + count));
}

fn rng_threefry_early(x: RngThreefry) -> RngThreefry {
  return rng_threefry_round(rng_threefry_round(rng_threefry_round(rng_threefry_round(x, 10u, 26u), 11u, 21u), 13u, 27u), 23u, 5u);
}

fn rng_threefry_late(x: RngThreefry) -> RngThreefry {
  return rng_threefry_round(rng_threefry_round(rng_threefry_round(rng_threefry_round(x, 6u, 20u), 17u, 11u), 25u, 10u), 18u, 20u);
}

fn rng_threefry(counters: RngThreefry, key: vec4u) -> RngThreefry {
  let parity = 0x1BD11BDAu ^ key.x ^ key.y ^ key.z ^ key.w;
  var x = rng_threefry_inject(counters, key, 0u);
  x = rng_threefry_inject(rng_threefry_early(x), vec4u(key.yzw, parity), 1u);
  x = rng_threefry_inject(rng_threefry_late(x), vec4u(key.zw, parity, key.x), 2u);
  x = rng_threefry_inject(rng_threefry_early(x), vec4u(key.w, parity, key.xy), 3u);
  x = rng_threefry_inject(rng_threefry_late(x), vec4u(parity, key.xyz), 4u);
  return rng_threefry_inject(rng_threefry_early(x), key, 5u);
}

fn rng_threefry_transpose(a: vec4u, b: vec4u, c: vec4u, d: vec4u) -> RngThreefry {
  return RngThreefry(vec4u(a.x, b.x, c.x, d.x), vec4u(a.y, b.y, c.y, d.y), vec4u(a.z, b.z, c.z, d.z), vec4u(a.w, b.w, c.w, d.w));
}

// The compiler drops the three blocks that are not used.
fn rng_counter_block(counter: vec4u, key: vec4u) -> vec4u {
  let x = rng_threefry(rng_threefry_transpose(counter, counter, counter, counter), key);
  return vec4u(x.a.x, x.b.x, x.c.x, x.d.x);
}

fn rng_counter_blocks(counters: array<vec4u, 4>, key: vec4u) -> array<vec4u, 4> {
  let x = rng_threefry(rng_threefry_transpose(counters[0], counters[1], counters[2], counters[3]), key);
  let blocks = rng_threefry_transpose(x.a, x.b, x.c, x.d);
  return array(blocks.a, blocks.b, blocks.c, blocks.d);
}
