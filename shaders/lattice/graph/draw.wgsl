// @expects lattice_words LATTICE_BITS LATTICE_CELL_SITES LATTICE_COMPONENTS LATTICE_DOWN LATTICE_GROUPS
// @expects LATTICE_GROUPS_PER_BETA LATTICE_PLACES LATTICE_REPLICAS_PER_BETA LATTICE_REPLICAS_PER_GROUP LATTICE_SIDES
// @expects LATTICE_SPIN_WORDS LATTICE_STATES LATTICE_STEP LATTICE_UNIT_WORDS
// The accessors of a graph's spins for any shader. After the spins, the buffer has the place of each vertex of the block.

fn lattice_site_spin(replica: u32, site: u32) -> vec4f {
  let copy = replica % LATTICE_REPLICAS_PER_BETA;
  let group = replica / LATTICE_REPLICAS_PER_BETA * LATTICE_GROUPS_PER_BETA + copy / LATTICE_REPLICAS_PER_GROUP;
  let place = lattice_words[LATTICE_SPIN_WORDS + site % LATTICE_PLACES];
  let at = (place * LATTICE_GROUPS + group) * LATTICE_UNIT_WORDS;
  if (LATTICE_STATES > 0u) {
    let lane = site / LATTICE_PLACES * LATTICE_REPLICAS_PER_GROUP + copy % LATTICE_REPLICAS_PER_GROUP;
    let state = (lattice_words[at] >> (LATTICE_BITS * lane)) & ((1u << LATTICE_BITS) - 1u);
    return vec4f(LATTICE_DOWN + f32(LATTICE_STEP) * f32(state), 0.0, 0.0, 0.0);
  } else {
    let ats = at + vec4u(0u, 1u, 2u, 3u) % LATTICE_UNIT_WORDS;
    let words = vec4u(lattice_words[ats.x], lattice_words[ats.y], lattice_words[ats.z], lattice_words[ats.w]);
    return select(vec4f(), bitcast<vec4f>(words), vec4u(0u, 1u, 2u, 3u) < vec4u(LATTICE_COMPONENTS));
  }
}

fn lattice_spin(replica: u32, site: vec4u) -> vec3f {
  let cell = site % LATTICE_SIDES;
  let number = cell.x + LATTICE_SIDES.x * (cell.y + LATTICE_SIDES.y * (cell.z + LATTICE_SIDES.z * cell.w));
  return lattice_site_spin(replica, number * LATTICE_CELL_SITES).xyz;
}
