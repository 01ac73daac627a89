// @needs ./rows.wgsl
// @expects BITS FOLDS GROUPS
// Discrete spins, in lanes of BITS bits. Lane f × REPLICAS_PER_GROUP + s of a word holds fold f of the replica in slot s.

@group(0) @binding(0) var<storage, read_write> spins: array<u32>;

const WORD_LANES = FOLDS * REPLICAS_PER_GROUP;
const USED_BITS = 0xffffffffu >> (32u - BITS * WORD_LANES);
const LANE_MASK = (1u << BITS) - 1u;

fn word_at(group: u32, place: u32) -> u32 {
  return spins[place * GROUPS + group];
}

// The word of a neighbour, turned so that each lane meets the fold at the other end of its edge.
fn word_across(group: u32, entry: u32) -> u32 {
  let neighbour = neighbours[entry];
  let word = word_at(group, place_in(neighbour));
  let turn = select(0u, neighbour >> TAG_SHIFT, FOLDS > 1u);
  return select(word, ((word >> turn) | (word << (BITS * WORD_LANES - turn))) & USED_BITS, FOLDS > 1u);
}

fn lane_of(word: u32, lane: u32) -> u32 {
  return (word >> (BITS * lane)) & LANE_MASK;
}
