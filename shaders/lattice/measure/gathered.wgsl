// @needs ./sums.wgsl
// For a workgroup whose invocations all measure one replica: it adds up their sums, and the record gets one addition of each.

var<workgroup> gathered: array<atomic<u32>, 2u * SUMS>;
var<private> gathered_sums: u32;

// The sums count from 0 here, so that their addresses are constants. A compiler can then add up a subgroup's values in
// registers, where otherwise its lanes would queue for one word.
fn sums_of(replica: u32, record: u32) -> u32 {
  gathered_sums = (record * REPLICAS + replica) * SUMS;
  return 0u;
}

fn add_wide_sum(sum: u32, value: vec2u) {
  let at = 2u * (sum % SUMS);
  let before = atomicAdd(&gathered[at], value.x);
  if (SUM_WORDS == 2u) {
    atomicAdd(&gathered[at + 1u], value.y + u32(before + value.x < before));
  }
}

fn pass_on_sums(sums: u32, lane: u32) {
  workgroupBarrier();
  if (lane < SUMS) {
    add_to_record(gathered_sums + sums + lane, vec2u(atomicLoad(&gathered[2u * lane]), atomicLoad(&gathered[2u * lane + 1u])));
  }
}
