// @needs ./layout.wgsl
// One invocation owns one clone, and the removed point of the same number. It ranks the clone within its gap, moves the
// removed row to the record, and puts the clone's in its slot. It runs once for each part of the pool.

// The factor by which an ancestor counts less than its child.
const LINEAGE_DECAY = 0.9;

// Equal points keep the order of their numbers, so the order in which they joined the list does not matter.
fn rank_of(clone: u32, own: vec2u, gap: Gap) -> u32 {
  var rank = gap.z;
  for (var name = select(gap.w, 0u, gap.w == CROWDED); name != 0u;) {
    let link = links[name - 1u];
    rank += u32(select(is_above(link.xy, own), !is_above(own, link.xy), name <= clone));
    name = link.w;
  }
  return rank;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let clone = id.x;
  if ((status.verdict != ACCEPTED) | (clone >= sizes.removals)) {
    return;
  }
  let length = sizes.row;
  let row = clone * length;
  let head = children[row];
  let above = links[clone].z;
  let gap = gaps[above];
  let slot = order[old_order() + clone].z;
  order[new_order() + rank_of(clone, head.xy, gap)] = Entry(head.xy, slot);

  if (slot - sizes.first_slot < sizes.slots) {
    let home = (slot - sizes.first_slot) * length;
    let record = record_rows() + row;
    records[record] = pool[home];
    pool[home] = head;
    let lineage = bitcast<vec2f>(parents[row + 1u].xy);
    records[record + 1u] = bitcast<vec4u>(vec4f(lineage, f32(above), f32(gap.w == CROWDED)));
    pool[home + 1u].w = bitcast<u32>(LINEAGE_DECAY * lineage.y);
    var cell = OWN;
    loop {
      records[record + cell] = pool[home + cell];
      pool[home + cell] = children[row + cell];
      cell++;
      continuing { break if cell >= length; }
    }
  }

  let walk = examined(clone, sizes.removals) * length + OWN;
  for (var cell = 0u; cell < select(0u, sizes.watched, clone < MAX_EXAMINED); cell++) {
    let change = bitcast<vec4f>(children[walk + cell]) - bitcast<vec4f>(parents[walk + cell]);
    records[record_changes() + clone * sizes.watched + cell] = bitcast<vec4u>(change);
  }
}
