// @needs ./fill.wgsl
// Whole tiles. One invocation owns one stream, and writes its 64 values in each tile that it has a share in.

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let streams = rng_streams();
  let groups = (streams + 7u) >> 3u;
  var tile = gpu_index(id) >> 3u;
  let next_round = fill.group + tile >= groups;
  let group = fill.group + tile - select(0u, groups, next_round);
  let stream = 8u * group + (id.x & 7u);
  if (tile >= min(fill.tiles, groups) || stream >= streams) {
    return;
  }
  let row = fill_row(group) * LAW_WORDS;
  let round = 64u * streams * LAW_WORDS;
  var start = fill.start + select(0u, round, next_round) + (512u * (group - fill.group) + 4u * (id.x & 7u)) * LAW_WORDS;
  var drawn = 0u;
  var rng = rng_load(stream);
  // The test is at the end because llvmpipe runs the body of a loop once more, masked, after a test at its top.
  loop {
    drawn += fill_draw(&rng, start + (drawn >> 2u) * row + (drawn & 3u) * LAW_WORDS, row);
    let finished = drawn >> 6u;
    drawn &= 63u;
    start += finished * round;
    tile += finished * groups;
    continuing { break if tile >= fill.tiles; }
  }
  rng_store(stream, &rng);
}
