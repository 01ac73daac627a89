// @needs ./ranlux-indexed.wgsl
// The table is copied to an array of the invocation's own.

var<private> ranlux_table: array<u32, 24>;

fn ranlux_open(stream: u32) {
  for (var place = 0u; place < 24u; place++) {
    ranlux_table[place] = rng_read_cell(stream, place >> 2u)[place & 3u];
  }
}

fn ranlux_word(stream: u32, place: u32) -> u32 {
  return ranlux_table[place];
}

fn ranlux_set_word(stream: u32, place: u32, word: u32) {
  ranlux_table[place] = word;
}
