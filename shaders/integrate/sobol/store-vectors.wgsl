// For a fill that begins and ends on multiples of 16 bytes. llvmpipe stores a vector almost as fast as one word.

@group(0) @binding(2) var<storage, read_write> output: array<vec4f>;

// A place before the first has wrapped around, and so fails the same test as one after the last.
fn sobol_store(at: u32, values: vec4f, words: u32, offset: u32) {
  if (at < words) {
    output[(offset + at) >> 2u] = values;
  }
}
