// @needs ./layout.wgsl
// @expects MAX_CROWD
// One invocation owns a run of gaps, and the survivor below each. It moves those to their new ranks, and leaves room for
// the clones.

fn clones_above(gap: u32, last: u32) -> u32 {
  var sum = 0u;
  var start = 0u;
  for (var bits = RUN_BITS; (last >> bits) != 0u; bits += RUN_BITS) {
    let own = gap >> bits;
    for (var run = own & ~(RUN - 1u); run < own; run++) {
      sum += run_counts[start + run];
    }
    start += (last >> bits) + 1u;
  }
  return sum;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let last = survivors();
  var gap = id.x * RUN;
  if ((status.verdict != ACCEPTED) | (gap > last)) {
    return;
  }
  let end = min(gap + RUN, last + 1u);
  let source = old_order() + sizes.removals;
  let merged = new_order();
  var rank = gap + clones_above(gap, last);
  loop {
    let clones = gaps[gap].xy;
    gaps[gap] = Gap(0u, 0u, rank, select(clones.y, CROWDED, clones.x > MAX_CROWD));
    rank += clones.x;
    if (gap < last) {
      order[merged + rank] = order[source + gap];
    }
    rank++;
    gap++;
    continuing { break if gap == end; }
  }
}
