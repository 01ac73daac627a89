// @needs ./sites.wgsl ../graph/rows.wgsl
// @expects BITS FOLDS PLACES SPIN_WORDS VERTICES_AT WEIGHT_UNIT
// The bonds of a graph, from the rows of its block.

fn place_of(site: u32) -> u32 {
  return lattice_words[SPIN_WORDS + site % PLACES];
}

fn is_present(replica: u32, site: u32) -> bool {
  return is_occupied(group_of(replica), place_of(site));
}

fn degree_of(site: u32) -> u32 {
  let row = row_of(place_of(site));
  return row.end - row.begin;
}

fn bond_of(replica: u32, site: u32, which: u32) -> Bond {
  let entry = row_of(place_of(site)).begin + which;
  let fold = site / PLACES;
  let twist = (neighbours[entry] >> TAG_SHIFT) / max(1u, BITS * REPLICAS_PER_GROUP);
  let reversed = reversed_lanes(group_of(replica), entry) >> (fold * REPLICAS_PER_GROUP + slot_of(replica));
  let coupling = f32(weight_of(group_of(replica), entry)) * WEIGHT_UNIT * (1.0 - 2.0 * f32(reversed & 1u));
  return Bond(graph[VERTICES_AT + place_in(neighbours[entry])] + (fold + twist) % FOLDS * PLACES, coupling);
}
