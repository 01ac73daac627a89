// @needs ./words.wgsl ../local/counts.wgsl
// Two-state spins with at most six bonds each, all of one size, where each beta has a multiple of four groups. The words
// of four groups make a cell, which is loaded at once and shares the loads of its neighbours' places.

@group(0) @binding(0) var<storage, read_write> spin_cells: array<vec4u>;
@group(0) @binding(6) var<storage, read> sign_cells: array<vec4u>;

fn cell_at(group: u32, place: u32) -> u32 {
  return (place * GROUPS + group) / 4u;
}

fn broken_in_cell(group: u32, place: u32, own: vec4u, which: u32) -> vec4u {
  var broken = vec4u();
  if (which < DEGREE) {
    let entry = DEGREE * place + which;
    broken = own ^ spin_cells[cell_at(group, place_in(neighbours[entry]))];
    if (SIGN_GROUPS == 1u) {
      broken ^= vec4u(sign_cells[entry / 4u][entry % 4u]);
    } else if (SIGN_GROUPS > 1u) {
      broken ^= sign_cells[(entry * SIGN_GROUPS + group % GROUPS_PER_BETA) / 4u];
    }
  }
  return broken;
}

fn count_in_cell(group: u32, place: u32, own: vec4u) -> Count {
  return count_of(
    broken_in_cell(group, place, own, 0u), broken_in_cell(group, place, own, 1u), broken_in_cell(group, place, own, 2u),
    broken_in_cell(group, place, own, 3u), broken_in_cell(group, place, own, 4u), broken_in_cell(group, place, own, 5u),
  );
}
