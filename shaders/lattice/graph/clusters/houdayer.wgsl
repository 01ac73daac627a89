// @needs ../words.wgsl
// Houdayer's (2001) move. An owner is two replicas in neighbouring slots, and a cluster is connected sites at which they
// differ. Flipping it in both keeps the sum of their energies, so each cluster can follow a coin of its own.

fn differ_at(owner: u32, place: u32) -> bool {
  let pair = word_at(group_of(2u * owner), place) >> slot_of(2u * owner);
  return ((pair ^ (pair >> 1u)) & 1u) == 1u;
}

fn is_pinned(owner: u32, mirror: vec4u, place: u32, random: u32) -> bool {
  return !differ_at(owner, place);
}

fn bond_holds(owner: u32, mirror: vec4u, place: u32, entry: u32, random: u32) -> bool {
  return differ_at(owner, place) & differ_at(owner, place_in(neighbours[entry])) & (weight_of(group_of(2u * owner), entry) != 0);
}

fn flip_spin(replica: u32, mirror: vec4u, place: u32) {
  spins[place * GROUPS + group_of(replica)] ^= 1u << slot_of(replica);
}
