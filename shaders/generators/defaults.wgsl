// @fallback
// @needs ./memory.wgsl
// What an engine gets unless it declares its own: one cell of state, and wide draws made of narrow ones.

struct RngEngine {
  words: vec4u,
}

fn rng_engine_load(stream: u32) -> RngEngine {
  return RngEngine(rng_read_cell(stream, 0u));
}

fn rng_engine_store(stream: u32, engine: RngEngine) {
  rng_write_cell(stream, 0u, engine.words);
}

fn rng_engine_next4(engine: ptr<function, RngEngine>) -> vec4u {
  return vec4u(rng_engine_next(engine), rng_engine_next(engine), rng_engine_next(engine), rng_engine_next(engine));
}

fn rng_engine_next16(engine: ptr<function, RngEngine>) -> array<vec4u, 4> {
  return array(rng_engine_next4(engine), rng_engine_next4(engine), rng_engine_next4(engine), rng_engine_next4(engine));
}
