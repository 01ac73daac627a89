// What the kernels that end a round share. They run in the order tune, place, merge, insert, clone, and the first tells the
// others whether there is anything to do. Rows stay in their slots of the pool, and only a list of them is kept in order.

struct Sizes {
  live: u32,
  removals: u32,
  pilots: u32,
  // In cells: a row, its watched fields, and the record of a round.
  row: u32,
  watched: u32,
  record: u32,
  // The slots that the bound part of the pool holds.
  first_slot: u32,
  slots: u32,
}

// The verdicts: the walks have not ended; they are to be done again; they replace the highest points.
const WALKING = 0u;
const REPEATED = 1u;
const ACCEPTED = 2u;

// src/nested/status.ts reads this.
struct Status {
  // The rounds that have ended in this batch, and the loop iterations that a walker has run in it.
  recorded: u32,
  batch_loops: f32,
  verdict: u32,
  // It counts a round as soon as that is accepted.
  rounds: u32,
  repeats: u32,
  // A uniform number that shifts the ranks of the parents.
  shift: f32,
  // The mean of the pilots' accepted sweeps.
  accepted: f32,
  // The loop iterations of the walk under way so far, and those of the last whole one.
  walked: f32,
  walk_loops: f32,
}

// These are vectors, since llvmpipe loads the members of a struct one at a time.
// A point in the order of the pool: the bits of its level and of its key, and its slot.
alias Entry = vec3u;
// A clone: the same bits, its gap, and the next clone in the list of that gap. There clone c is named c + 1.
alias Link = vec4u;
// Gap g lies below g survivors. `place` counts and lists its clones in x and y. `merge` clears those, and leaves the new
// rank of the gap's highest clone in z, and the list in w.
alias Gap = vec4u;

// The list of a gap that has too many clones to be put in order.
const CROWDED = 0xffffffffu;
// Clones are also counted by runs of 2^4 gaps, of 2^8, and so on, so that those above any gap are a short sum.
const RUN_BITS = 4u;
const RUN = 1u << RUN_BITS;
// Where the model's own fields begin in a row, in cells.
const OWN = 2u;
// At most this many walks of a round, and as many live points, show how much clones remember.
const MAX_EXAMINED = 256u;

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<uniform> status: Status;
// Two lists from the highest point down, for even and for odd numbers of rounds.
@group(0) @binding(2) var<storage, read_write> order: array<Entry>;
@group(0) @binding(3) var<storage, read_write> gaps: array<Gap>;
@group(0) @binding(4) var<storage, read_write> run_counts: array<u32>;
@group(0) @binding(5) var<storage, read_write> links: array<Link>;
// Rows are moved as integers, so that no bit changes.
@group(0) @binding(6) var<storage, read_write> pool: array<vec4u>;
@group(0) @binding(7) var<storage, read_write> parents: array<vec4u>;
@group(0) @binding(8) var<storage> children: array<vec4u>;
// src/nested/pool.ts says what a record holds.
@group(0) @binding(9) var<storage, read_write> records: array<vec4u>;

fn survivors() -> u32 {
  return sizes.live - sizes.removals;
}

fn old_order() -> u32 {
  return (~status.rounds & 1u) * sizes.live;
}

fn new_order() -> u32 {
  return (status.rounds & 1u) * sizes.live;
}

// Where the parts of the latest round's record begin.
fn record_head() -> u32 {
  return (status.recorded - 1u) * sizes.record;
}

fn record_rows() -> u32 {
  return record_head() + 1u;
}

fn record_changes() -> u32 {
  return record_rows() + sizes.removals * sizes.row;
}

fn record_live() -> u32 {
  return record_changes() + min(sizes.removals, MAX_EXAMINED) * sizes.watched;
}

// Number `i` of at most MAX_EXAMINED that are evenly spaced below `count`.
fn examined(i: u32, count: u32) -> u32 {
  return (2u * i + 1u) * count / (2u * min(count, MAX_EXAMINED));
}

// Integers in the order of the floats with these bits. A device might take tiny floats for equal.
fn ordinals(bits: vec2u) -> vec2i {
  let size = vec2i(bits & vec2u(0x7fffffffu));
  return select(size, -size, bits > vec2u(0x7fffffffu));
}

// Whether one point is higher than another, given the level and the key of each.
fn is_above(one: vec2u, other: vec2u) -> bool {
  let a = ordinals(one);
  let b = ordinals(other);
  return (a.x > b.x) | ((a.x == b.x) & (a.y < b.y));
}
