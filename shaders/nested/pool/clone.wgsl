// @needs ./layout.wgsl ../../runner/run.wgsl
// One invocation owns one walker: it copies the row of its parent, and lets it begin. The first ones also end the record of
// the last round, and clear its counts. It runs once for each part of the pool.

// The head of `RngNestedRound` in ../round.wgsl.
@group(0) @binding(10) var<storage, read_write> ceiling: vec2u;

// Spreads `count` parents evenly over the survivors, so that none is cloned twice: (i + shift) × survivors / count, rounded
// down. The product would overflow, so the quotient is guessed in floats, and then mended by its remainder.
fn parent_rank(i: u32, count: u32) -> u32 {
  let total = survivors();
  let offset = min(u32(status.shift * f32(total)), total - 1u);
  let guess = max(u32((f32(i) * f32(total) + f32(offset)) / f32(count)), 2u) - 2u;
  return guess + (i * total + offset - guess * count) / count;
}

fn copy_parent(walker: u32) {
  let is_pilot = walker >= sizes.removals;
  let rank = parent_rank(walker - select(0u, sizes.removals, is_pilot), select(sizes.removals, sizes.pilots, is_pilot));
  let slot = order[new_order() + sizes.removals + rank].z - sizes.first_slot;
  if (slot >= sizes.slots) {
    return;
  }
  let length = sizes.row;
  let home = slot * length;
  let row = walker * length;
  parents[row] = pool[home];
  // No walk reads the second cell. It takes the parent's rank from -1/2 to 1/2, and that with those of its ancestors.
  let centred = (f32(rank) + 0.5) / f32(survivors()) - 0.5;
  parents[row + 1u] = bitcast<vec4u>(vec4f(centred, bitcast<f32>(pool[home + 1u].w) + centred, 0.0, 0.0));
  var cell = OWN;
  loop {
    parents[row + cell] = pool[home + cell];
    cell++;
    continuing { break if cell >= length; }
  }
}

fn record_live_point(i: u32) {
  let slot = order[new_order() + examined(i, sizes.live)].z - sizes.first_slot;
  for (var cell = 0u; cell < select(0u, sizes.watched, slot < sizes.slots); cell++) {
    records[record_live() + i * sizes.watched + cell] = pool[slot * sizes.row + OWN + cell];
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (status.verdict == WALKING) {
    return;
  }
  if (id.x < sizes.removals + sizes.pilots) {
    copy_parent(id.x);
    rng_chain_control.positions[id.x] = RngChainPosition();
  }
  if (id.x < arrayLength(&run_counts)) {
    run_counts[id.x] = 0u;
  }
  let accepted = status.verdict == ACCEPTED;
  if (accepted & (id.x < min(sizes.live, MAX_EXAMINED))) {
    record_live_point(id.x);
  }
  if (id.x == 0u) {
    let first = new_order();
    ceiling = order[first + sizes.removals - 1u].xy;
    if (accepted) {
      records[record_head()] = vec4u(order[first].x, order[first + sizes.live - 1u].x, bitcast<u32>(status.accepted), 0u);
    }
  }
}
