// For a fill that may begin or end on any word.

@group(0) @binding(2) var<storage, read_write> output: array<f32>;

fn sobol_store(at: u32, values: vec4f, words: u32, offset: u32) {
  for (var i = 0u; i < 4u; i++) {
    if (at + i < words) {
      output[offset + at + i] = values[i];
    }
  }
}
