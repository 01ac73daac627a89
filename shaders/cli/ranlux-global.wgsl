// @needs ./ranlux-indexed.wgsl
// The table stays in the buffer: every step reads two words there and writes one.

fn ranlux_open(stream: u32) {}

fn ranlux_word(stream: u32, place: u32) -> u32 {
  return rng_memory.cells[rng_cell_index(stream, place >> 2u)][place & 3u];
}

fn ranlux_set_word(stream: u32, place: u32, word: u32) {
  rng_memory.cells[rng_cell_index(stream, place >> 2u)][place & 3u] = word;
}
