// @needs ./rule.wgsl
// @expects Around Rng cell_above cell_below cells_around count_broken flips spins COLUMNS PLANE ROWS SPAN
// Heat bath or Metropolis on packed spins. A phase is a colour, and an item is SPAN cells down a column.

// measured-phase.wgsl replaces these two, to see each cell as it is stored, and the end of each item.
fn note_cell(own: vec4u, around: Around, place: u32, odd: bool) {}
fn note_column(column: u32) {}

fn update_item(rng: ptr<function, Rng>, group: u32, colour: u32, item: u32) {
  let rule = rule_of(group);
  let column = item % COLUMNS;
  let line = item / COLUMNS * SPAN;
  let layer = line / ROWS;
  var row = line % ROWS;
  let end = row + SPAN;
  let start = 2u * PLANE * group;
  var place = colour * PLANE + line * COLUMNS + column;
  var level = start + (1u - colour) * PLANE + line * COLUMNS + column;
  var above = cell_above(level, row);
  var middle = spins[level];
  loop {
    let below = cell_below(level, row);
    let odd = ((row + layer + colour) & 1u) == 1u;
    let around = cells_around(level, column, layer, odd, above, middle, below);
    let own = spins[start + place];
    let updated = own ^ flips(rng, rule, own, count_broken(own, around, place));
    spins[start + place] = updated;
    note_cell(updated, around, place, odd);
    above = middle;
    middle = below;
    place += COLUMNS;
    level += COLUMNS;
    row++;
    continuing { break if SPAN == 1u || row == end; }
  }
  note_column(column);
}
