// What the functions that src/distributions/formula.ts writes can read. Parameters are data, so that pipelines are shared.

@group(0) @binding(2) var<uniform> law_parameters: array<vec4u, 16>;
@group(0) @binding(3) var<storage> rng_tables: array<u32>;

fn law_word(index: u32) -> u32 {
  return law_parameters[index >> 2u][index & 3u];
}

fn law_float(index: u32) -> f32 {
  return bitcast<f32>(law_word(index));
}
