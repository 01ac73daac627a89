// @needs ./rows.wgsl
// @expects WORKGROUP rng_fault rng_loops_run RNG_FAULT_LOOP_CUT
// A tournament within each group: a replica becomes a copy of its rival if that has the lower energy. One invocation owns
// the same vertices of 32 replicas as in a sweep, so a copy is a rotation and a mask.

// The low and the high word of each replica's energy.
@group(0) @binding(5) var<storage, read> energies: array<vec2u>;
// Where the energies for the next tournament will be summed. It is cleared here, which saves a dispatch.
@group(0) @binding(6) var<storage, read_write> next_energies: array<vec2u>;
// How far along the word the rival is, from 1 to 31.
@group(0) @binding(8) var<uniform> distance: u32;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = id.x / span.lanes;
  let lane = id.x % span.lanes;
  var beaten = 0u;
  for (var replica = 0u; replica < 32u; replica++) {
    let own = energies[32u * group + replica];
    let rival = energies[32u * group + (replica + distance) % 32u];
    beaten |= u32(select(rival.y < own.y, rival.x < own.x, rival.y == own.y)) << replica;
  }
  for (var replica = lane; replica < 32u; replica += span.lanes) {
    next_energies[32u * group + replica] = vec2u();
  }
  for (var step = span.first; step < span.first + span.count; step++) {
    let at = group * span.places + step * span.lanes + lane;
    let word = spins[at];
    spins[at] = (word & ~beaten) | (((word >> distance) | (word << (32u - distance))) & beaten);
  }
  if (!rng_loops_run(id.x)) {
    rng_fault(RNG_FAULT_LOOP_CUT);
  }
}
