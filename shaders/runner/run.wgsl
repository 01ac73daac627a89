// @needs ./chain.wgsl ./defaults.wgsl
// @expects rng_chain_measure rng_chain_substep rng_load rng_store rng_streams RNG_CHAIN_BURST RNG_CHAIN_COLUMNS
// @expects RNG_CHAIN_SEGMENT_LOOPS RNG_CHAIN_SUBSTEP_LOOPS
// The loop of every chain. A chain keeps its place between dispatches, so it does the same however the work is cut.

struct RngChainPosition {
  // The steps that are left in its segment, and the segments that are left in its call.
  until: u32,
  segments: u32,
  call: u32,
  // The loop iterations that the call has taken.
  spent: f32,
}

// src/runner/driver.ts reads the head of this.
struct RngChainControl {
  // For even and for odd calls: how often a chain has finished one, and the bits of the latest one's greatest `spent`.
  finished: array<atomic<u32>, 2>,
  spent: array<atomic<u32>, 2>,
  failure: vec4u,
  @size(16) claims: atomic<u32>,
  positions: array<RngChainPosition>,
}

@group(0) @binding(103) var<storage, read_write> rng_chain_states: array<RngStoredChain>;
@group(0) @binding(104) var<storage, read_write> rng_chain_control: RngChainControl;
// The measurements, indexed by measurement, chain and column.
@group(0) @binding(105) var<storage, read_write> rng_chain_records: array<f32>;

fn rng_chain_record(row: u32, column: u32, value: f32) {
  rng_chain_require(rng_chain_finite(value), RNG_CHAIN_NOT_FINITE, column, value);
  rng_chain_records[row * RNG_CHAIN_COLUMNS + column] = value;
}

fn rng_chain_run(index: u32) {
  let work = rng_chain_work;
  var position = rng_chain_control.positions[index];
  if (work.fresh != 0u) {
    position = RngChainPosition();
  }
  let begins = position.segments == 0u;
  // After a failure no call begins, so that the host finds the state that failed.
  if (begins && (position.call == work.newest || atomicLoad(&rng_chain_control.claims) != 0u)) {
    return;
  }
  let number = position.call + u32(begins);
  var call = work.even;
  if ((number & 1u) != 0u) {
    call = work.odd;
  }
  var until = select(position.until, call.first, begins);
  var segments = select(position.segments, call.segments, begins);
  rng_chain_number = index;
  var rng = rng_load(index);
  var chain: RngChain;
  rng_chain_load(&chain, index);
  var spent = 0u;
  loop {
    // Where steps differ in length, each chain is charged for the longest burst: llvmpipe counts iterations for eight.
    let room = max((work.budget - spent) / RNG_CHAIN_SUBSTEP_LOOPS, 1u);
    let burst = select(room, min(room, RNG_CHAIN_BURST), RNG_CHAIN_BURST != 0u);
    var substeps = 0u;
    rng_chain_prepare(&chain);
    loop {
      rng_chain_due = (until == 1u) & (call.every != 0u);
      until -= u32(rng_chain_substep(&chain, &rng));
      substeps++;
      continuing { break if (until == 0u) | (substeps == burst) | (rng_chain_failure.x != 0u); }
    }
    spent += select(substeps, burst, RNG_CHAIN_BURST != 0u) * RNG_CHAIN_SUBSTEP_LOOPS + RNG_CHAIN_SEGMENT_LOOPS;
    if (until == 0u) {
      if (call.every != 0u) {
        rng_chain_measure(&chain, call.row + (call.segments - segments) * rng_streams() + index);
      }
      segments--;
      until = call.every;
    }
    segments = select(segments, 0u, rng_chain_failure.x != 0u);
    continuing { break if (segments == 0u) | (spent >= work.budget); }
  }
  rng_chain_store(&chain, index);
  let total = select(position.spent, 0.0, begins) + f32(spent);
  rng_chain_control.positions[index] = RngChainPosition(until, segments, number, total);
  if (segments == 0u) {
    atomicAdd(&rng_chain_control.finished[number & 1u], 1u);
    if (RNG_CHAIN_BURST != 0u) {
      atomicMax(&rng_chain_control.spent[number & 1u], bitcast<u32>(total));
    }
  }
  if (rng_chain_failure.x != 0u) {
    if (atomicAdd(&rng_chain_control.claims, 1u) == 0u) {
      rng_chain_control.failure = rng_chain_failure;
    }
  }
  rng_store(index, &rng);
}
