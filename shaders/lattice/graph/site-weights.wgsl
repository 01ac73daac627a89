// @needs ./rows.wgsl ../measure/sums.wgsl
// @expects HAS_WAVE SECOND_COLOUR WAVES_AT
// What the sums of a measurement weigh each place with. A sum whose index is SUMS is not in the record.

// The cosine and sine of the longest wave along the first axis, out of 2^15 - 1. A graph has none.
fn wave_at(place: u32) -> vec2i {
  if (HAS_WAVE) {
    return bitcast<vec2i>(vec2u(graph[WAVES_AT + place]) << vec2u(16u, 0u)) >> vec2u(16u);
  } else {
    return vec2i();
  }
}

// 1 or -1, by the side of a bipartite graph.
fn stagger_at(place: u32) -> i32 {
  return select(-1, 1, place < SECOND_COLOUR);
}

// Adds to a sum of the replica in a slot, unless the group has none there.
fn add_to_slot(group: u32, slot: u32, record: u32, sum: u32, value: i32) {
  if (first_copy_of(group) + slot < REPLICAS_PER_BETA) {
    add_sum(sums_of(first_replica_of(group) + slot, record) + sum, value);
  }
}
