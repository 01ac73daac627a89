// @needs ../local/load-lane.wgsl ../../gpu/grid.wgsl
// @expects rng_store update_item GROUPS ITEM_GROUPS ITEM_PLACES LANES
// Updates a range of places that are not neighbours, or any range if LANES is 1. An item is ITEM_PLACES of them. One
// invocation owns one stream and ITEM_GROUPS groups, and takes in order the items whose number is its lane's modulo LANES.

struct Range {
  begin: u32,
  end: u32,
  repeats: u32,
  // For a range of hubs: the number of the first.
  first_hub: u32,
}

@group(0) @binding(10) var<uniform> work: Range;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let stream = gpu_index(id);
  let owners = GROUPS / ITEM_GROUPS;
  let first = work.begin + stream / owners * ITEM_PLACES;
  if (stream >= owners * LANES || first >= work.end) {
    return;
  }
  var rng = load_lane(stream);
  var place = first;
  var left = work.repeats;
  loop {
    update_item(&rng, stream % owners * ITEM_GROUPS, place);
    place += LANES * ITEM_PLACES;
    left -= u32(place >= work.end);
    place = select(place, first, place >= work.end);
    continuing { break if left == 0u; }
  }
  rng_store(stream, &rng);
}
