// @needs ./cells.wgsl ./site-weights.wgsl ../../gpu/grid.wgsl
// @expects PARTS PLANES
// The pairs and the alignment, which are all that tempering needs. One invocation owns the cell of four groups, at the
// places of each colour whose number is its part's modulo PARTS. The graph is bipartite, so one colour has every bond once.

@group(0) @binding(4) var<uniform> measurement: u32;

// A count for each of 128 lanes, as bit planes from the lowest up.
alias Planes = array<vec4u, PLANES>;

fn with_count(start: Planes, count: Count) -> Planes {
  var planes = start;
  let added = array(count.ones, count.twos, count.fours, vec4u());
  var carry = vec4u();
  for (var plane = 0u; plane < PLANES; plane++) {
    let bit = added[min(plane, 3u)];
    let next = majority(planes[plane], bit, carry);
    planes[plane] ^= bit ^ carry;
    carry = next;
  }
  return planes;
}

fn lane_counts(planes: Planes, lane: u32) -> vec4i {
  var counts = vec4u();
  for (var plane = 0u; plane < PLANES; plane++) {
    counts |= ((planes[plane] >> vec4u(lane)) & vec4u(1u)) << vec4u(plane);
  }
  return vec4i(counts);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = gpu_index(id) % (GROUPS / 4u) * 4u;
  var place = gpu_index(id) / (GROUPS / 4u);
  if (place >= PARTS) {
    return;
  }
  var broken: Planes;
  var ups: Planes;
  var places = 0;
  loop {
    let own = spin_cells[cell_at(group, place)];
    let other = spin_cells[cell_at(group, SECOND_COLOUR + place)];
    broken = with_count(broken, count_in_cell(group, place, own));
    ups = with_count(ups, Count(own ^ other, own & other, vec4u()));
    places++;
    place += PARTS;
    continuing { break if place >= SECOND_COLOUR; }
  }
  for (var lane = 0u; lane < 32u; lane++) {
    let pairs = i32(DEGREE) * places - 2 * lane_counts(broken, lane);
    let aligned = 2 * (lane_counts(ups, lane) - places);
    for (var word = 0u; word < 4u; word++) {
      add_to_slot(group + word, lane, measurement, 0u, pairs[word]);
      add_to_slot(group + word, lane, measurement, 1u, aligned[word]);
    }
  }
}
