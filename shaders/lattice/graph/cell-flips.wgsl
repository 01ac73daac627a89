// @needs ./cells.wgsl ../local/rule.wgsl
// @expects Rng flips
// As sliced-flips.wgsl, but an item is the cell of one place.

fn update_item(rng: ptr<function, Rng>, group: u32, place: u32) {
  let own = spin_cells[cell_at(group, place)];
  spin_cells[cell_at(group, place)] = own ^ flips(rng, rule_of(group), own, count_in_cell(group, place, own));
}
