// @needs ./forest.wgsl ../../local/load-lane.wgsl ../../../gpu/grid.wgsl
// @expects rng_store take_item LANES
// A stage of a cluster update that draws. One invocation owns one stream and one owner, and takes in order the items of a
// range whose number is its lane's modulo LANES.

@group(0) @binding(10) var<uniform> work: vec2u;
@group(0) @binding(12) var<storage, read_write> nodes: array<atomic<u32>>;

fn load_node(node: u32) -> u32 {
  return atomicLoad(&nodes[node]);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let stream = gpu_index(id);
  var item = work.x + stream / OWNERS;
  if (stream >= OWNERS * LANES || item >= work.y) {
    return;
  }
  var rng = load_lane(stream);
  loop {
    take_item(&rng, stream % OWNERS, item);
    item += LANES;
    continuing { break if item >= work.y; }
  }
  rng_store(stream, &rng);
}
