// Output in vectors, for tiles that begin on a multiple of 16 bytes.

@group(0) @binding(1) var<storage, read_write> output: array<vec4u>;

fn fill_output4(at: u32, words: vec4u) {
  output[at >> 2u] = words;
}
