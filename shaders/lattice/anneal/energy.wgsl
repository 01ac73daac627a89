// @needs ./rows.wgsl
// @expects WORKGROUP rng_fault rng_loops_run RNG_FAULT_LOOP_CUT
// Adds up the unsatisfied couplings of each replica. One invocation owns the same vertices of 32 replicas as in a sweep.

// The low and the high word of each replica's sum.
@group(0) @binding(5) var<storage, read_write> energies: array<atomic<u32>>;

// Sums of the low and of the high halves of the rows' sums. A dispatch has too few steps for them to overflow.
fn add_halves(halves: array<vec4u, 2>, sums: vec4u) -> array<vec4u, 2> {
  return array(halves[0] + (sums & vec4u(0xffffu)), halves[1] + (sums >> vec4u(16u)));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = id.x / span.lanes;
  var halves = array<array<vec4u, 2>, 8>();
  for (var step = span.first; step < span.first + span.count; step++) {
    let place = step * span.lanes + id.x % span.lanes;
    var sums = Sums();
    add_unsatisfied(&sums, group * span.places, place, spins[group * span.places + place], place);
    halves = array(
      add_halves(halves[0], sums_of(sums, 0u)),
      add_halves(halves[1], sums_of(sums, 1u)),
      add_halves(halves[2], sums_of(sums, 2u)),
      add_halves(halves[3], sums_of(sums, 3u)),
      add_halves(halves[4], sums_of(sums, 4u)),
      add_halves(halves[5], sums_of(sums, 5u)),
      add_halves(halves[6], sums_of(sums, 6u)),
      add_halves(halves[7], sums_of(sums, 7u)),
    );
  }
  for (var replica = 0u; replica < 32u; replica++) {
    let lower = halves[replica / 4u][0][replica % 4u];
    let upper = halves[replica / 4u][1][replica % 4u];
    let low = lower + (upper << 16u);
    let at = 2u * (32u * group + replica);
    let before = atomicAdd(&energies[at], low);
    atomicAdd(&energies[at + 1u], (upper >> 16u) + u32(low < lower) + u32(before + low < low));
  }
  if (!rng_loops_run(id.x)) {
    rng_fault(RNG_FAULT_LOOP_CUT);
  }
}
