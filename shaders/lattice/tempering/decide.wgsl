// @needs ./pairs.wgsl ./weights.wgsl ./whole-slot.wgsl
// @expects rng_bits4 rng_load rng_store REPLICAS REPLICAS_PER_BETA REPLICAS_PER_GROUP
// Decides the exchanges of a round (Hukushima and Nemoto 1996), in integers, so that every device decides alike.
// One invocation owns one stream and one group, and the group that it is paired with.

@group(0) @binding(14) var<storage, read_write> accepted: array<u32>;
// For each replica, where its state is on its round trip; then for each ladder, the trips that have ended.
@group(0) @binding(15) var<storage, read_write> trips: array<u32>;

// Of the two ends, the state was last at the first beta; or at the last, after the first. Before that its mark is 0.
const LEAVING = 1u;
const RETURNING = 2u;

fn write_sum(replica: u32, sum: u32, value: vec2u) {
  records[sum_at(replica, sum) + SUM_WORDS - 1u] = value.y;
  records[sum_at(replica, sum)] = value.x;
}

fn accepts(replica: u32, random: u32) -> bool {
  let change = loss(replica, replica + REPLICAS_PER_BETA, replica / REPLICAS_PER_BETA);
  let lost = select(change, vec2u(), is_negative(change));
  return all(lost == vec2u()) | (random < decay(lost));
}

// After the first round the sums follow their states; after the second they are cleared for the next measurement.
fn move_sums(replica: u32, partner: u32, exchange: bool) {
  for (var sum = 0u; sum < TERMS; sum++) {
    let both = select(vec4u(read_sum(replica, sum), read_sum(partner, sum)), vec4u(), parity == 1u);
    write_sum(replica, sum, select(both.xy, both.zw, exchange));
    write_sum(partner, sum, select(both.zw, both.xy, exchange));
  }
}

fn move_marks(replica: u32, partner: u32) {
  let forward = trips[replica];
  let back = trips[partner];
  let at_first = replica < REPLICAS_PER_BETA;
  trips[replica] = select(back, LEAVING, at_first);
  trips[partner] = select(forward, RETURNING, (forward == LEAVING) & (partner + REPLICAS_PER_BETA >= REPLICAS));
  if (at_first & (back == RETURNING)) {
    trips[REPLICAS + replica]++;
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = gpu_index(id);
  if (group >= GROUPS || (group >= GROUPS_PER_BETA && begins_pair(group - GROUPS_PER_BETA))) {
    return;
  }
  let paired = begins_pair(group);
  let first_copy = group % GROUPS_PER_BETA * REPLICAS_PER_GROUP;
  var rng = rng_load(group);
  var lanes = vec4u();
  for (var slot = 0u; slot < min(REPLICAS_PER_GROUP, REPLICAS_PER_BETA - first_copy); slot++) {
    let replica = group / GROUPS_PER_BETA * REPLICAS_PER_BETA + first_copy + slot;
    let partner = replica + select(0u, REPLICAS_PER_BETA, paired);
    var exchange = false;
    if (paired) {
      exchange = accepts(replica, rng_bits4(&rng).x);
    }
    move_sums(replica, partner, exchange);
    if (exchange) {
      lanes |= slot_mask(slot);
      move_marks(replica, partner);
      accepted[replica]++;
      accepted[partner] += u32(partner + REPLICAS_PER_BETA >= REPLICAS);
    }
  }
  exchanged[group] = lanes;
  rng_store(group, &rng);
}
