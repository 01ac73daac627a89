// @needs ./philox-block.wgsl
// Philox as a counter-based engine.

fn rng_counter_block(counter: vec4u, key: vec4u) -> vec4u {
  return rng_philox(counter, key.xy);
}

fn rng_philox_rounds(c: array<vec4u, 4>, key: vec2u, round: u32) -> array<vec4u, 4> {
  return array(
    rng_philox_round(c[0], key, round),
    rng_philox_round(c[1], key, round),
    rng_philox_round(c[2], key, round),
    rng_philox_round(c[3], key, round),
  );
}

fn rng_counter_blocks(counters: array<vec4u, 4>, key: vec4u) -> array<vec4u, 4> {
  var c = rng_philox_rounds(counters, key.xy, 0u);
  c = rng_philox_rounds(c, key.xy, 1u);
  c = rng_philox_rounds(c, key.xy, 2u);
  c = rng_philox_rounds(c, key.xy, 3u);
  c = rng_philox_rounds(c, key.xy, 4u);
  c = rng_philox_rounds(c, key.xy, 5u);
  c = rng_philox_rounds(c, key.xy, 6u);
  c = rng_philox_rounds(c, key.xy, 7u);
  c = rng_philox_rounds(c, key.xy, 8u);
  return rng_philox_rounds(c, key.xy, 9u);
}
