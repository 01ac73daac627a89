// @fallback
// @expects COMPONENTS REPLICAS SCALE SUMS SUM_WORDS TWO_STATE
// A record holds SUMS signed integers for each replica, of SUM_WORDS words each, low word first: the pairs, the alignment,
// the cosine and sine sums of each component over the longest wave along x, and (unless TWO_STATE) each component's
// total. A lattice may add more after those. Sums of real numbers count in units of 1 / SCALE. Integers add up to the same
// in any order, so the result does not depend on how a replica is shared out. src/lattice/moments.ts reads them.

// The cosine and sine of that wave at x = 2i and 2i + 1. From DIRECTIONS on, those of each Potts state's angle.
@group(0) @binding(2) var<storage, read> waves: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> records: array<atomic<u32>>;

fn sums_of(replica: u32, record: u32) -> u32 {
  return (record * REPLICAS + replica) * SUMS;
}

fn add_to_record(sum: u32, value: vec2u) {
  let before = atomicAdd(&records[sum * SUM_WORDS], value.x);
  if (SUM_WORDS == 2u) {
    let high = value.y + u32(before + value.x < before);
    if (high != 0u) {
      atomicAdd(&records[sum * SUM_WORDS + 1u], high);
    }
  }
}

// gathered.wgsl replaces these two. Where it can, a whole workgroup calls `pass_on_sums` after its last `add_wide_sum`.

fn add_wide_sum(sum: u32, value: vec2u) {
  add_to_record(sum, value);
}

fn pass_on_sums(sums: u32, lane: u32) {}

fn add_sum(sum: u32, value: i32) {
  add_wide_sum(sum, bitcast<vec2u>(vec2i(value, value >> 31u)));
}

fn scaled(values: vec4f) -> vec4i {
  return vec4i(round(values * f32(SCALE)));
}

fn total(values: vec4i) -> i32 {
  return values.x + values.y + values.z + values.w;
}

// The sums of one component: cosine, sine and total.
fn add_component(sums: u32, component: u32, values: vec3i) {
  add_sum(sums + 2u + 2u * component, values.x);
  add_sum(sums + 3u + 2u * component, values.y);
  if (!TWO_STATE) {
    add_sum(sums + 2u + 2u * COMPONENTS + component, values.z);
  }
}
