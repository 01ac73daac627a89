// @fallback
// @needs ./rows.wgsl
// @expects Field field_over
// What a place feels of its neighbours. hub-field.wgsl replaces this for hubs.

const AT_HUBS = false;

fn local_field(group: u32, place: u32) -> Field {
  return field_over(group, row_of(place));
}
