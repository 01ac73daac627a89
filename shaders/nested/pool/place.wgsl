// @needs ./layout.wgsl
// One invocation owns one clone: it finds the gap between survivors in which that falls, and joins the gap's list. Clones
// have the same law as the survivors, so a gap gets about one at most, and no sort is needed.

struct OpenGap {
  count: atomic<u32>,
  @size(12) newest: atomic<u32>,
}

@group(0) @binding(3) var<storage, read_write> gaps: array<OpenGap>;
@group(0) @binding(4) var<storage, read_write> run_counts: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let clone = id.x;
  if ((status.verdict != ACCEPTED) | (clone >= sizes.removals)) {
    return;
  }
  let own = children[clone * sizes.row].xy;
  let last = survivors();
  let before = old_order() + sizes.removals - 1u;
  var gap = 0u;
  var stride = 1u << firstLeadingBit(last);
  loop {
    let probe = min(gap + stride, last);
    gap = select(probe, gap, is_above(own, order[before + probe].xy));
    stride >>= 1u;
    continuing { break if stride == 0u; }
  }
  links[clone] = Link(own, gap, atomicExchange(&gaps[gap].newest, clone + 1u));
  atomicAdd(&gaps[gap].count, 1u);
  var start = 0u;
  var bits = RUN_BITS;
  loop {
    atomicAdd(&run_counts[start + (gap >> bits)], 1u);
    start += (last >> bits) + 1u;
    bits += RUN_BITS;
    continuing { break if (last >> bits) == 0u; }
  }
}
