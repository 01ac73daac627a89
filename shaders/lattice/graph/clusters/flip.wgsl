// @needs ./roots.wgsl ./choices.wgsl ../../../gpu/grid.wgsl
// @expects flip_spin GROUPS PLACES SINGLE
// Flips the clusters whose coins say so or, with SINGLE, that of the seed. One invocation owns one place of one group.

// With SINGLE, for each replica: the sites in its clusters and the number of those, in two words each.
@group(0) @binding(14) var<storage, read_write> tally: array<atomic<u32>>;

fn count_one(at: u32) {
  if (atomicAdd(&tally[at], 1u) == 0xffffffffu) {
    atomicAdd(&tally[at + 1u], 1u);
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = gpu_index(id) % GROUPS;
  let place = gpu_index(id) / GROUPS;
  if (place >= PLACES) {
    return;
  }
  for (var slot = 0u; slot < min(REPLICAS_PER_GROUP, REPLICAS_PER_BETA - first_copy_of(group)); slot++) {
    let replica = first_replica_of(group) + slot;
    let owner = replica / TOGETHER;
    let choice = choices[owner];
    let root = root_of(owner, place);
    var flips = (root & 1u) == 1u;
    if (SINGLE) {
      let inside = (root != 0u) & (root == root_of(owner, choice.seed));
      flips = inside & (choice.lazy == 0u);
      if (inside) {
        count_one(4u * replica);
      }
      if (place == choice.seed) {
        count_one(4u * replica + 2u);
      }
    }
    if (flips) {
      flip_spin(replica, choice.mirror, place);
    }
  }
}
