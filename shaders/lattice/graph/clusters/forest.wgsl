// @needs ../rows.wgsl
// @expects load_node REPLICAS TOGETHER
// The clusters of a graph, as a forest of union-find trees for each of OWNERS owners. An owner is TOGETHER replicas.
//
// A node names its parent by a key, which is a scrambled place, above the coin that says whether to flip if that parent is a
// root. A root names itself. The lowest key of a cluster becomes its root, in whatever order the bonds are taken, and
// scrambled keys keep the trees shallow. The word 0 is the ghost, to which a field pins sites, and which never flips.

const OWNERS = REPLICAS / TOGETHER;

fn key_of(place: u32) -> u32 {
  return ((place + 1u) * 0x4f1bbcddu) & 0x7fffffffu;
}

fn node_at(owner: u32, place: u32) -> u32 {
  return place * OWNERS + owner;
}

// The node that a word names. The factor is the inverse of that in `key_of`.
fn node_named(owner: u32, word: u32) -> u32 {
  return node_at(owner, select((((word >> 1u) * 0x315efb75u) & 0x7fffffffu) - 1u, 0u, word == 0u));
}

fn root_above(owner: u32, start: u32) -> u32 {
  var word = start;
  loop {
    let parent = select(load_node(node_named(owner, word)), 0u, word == 0u);
    let found = parent == word;
    word = parent;
    continuing { break if found; }
  }
  return word;
}

fn root_of(owner: u32, place: u32) -> u32 {
  return root_above(owner, load_node(node_at(owner, place)));
}
