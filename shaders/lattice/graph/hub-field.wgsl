// @needs ./rows.wgsl
// @expects Field add_fields work GROUPS HUBS_AT
// What a hub feels of its neighbours, from the sums that chunk-fields.wgsl has left.

@group(0) @binding(12) var<storage, read> chunk_fields: array<Field>;

const AT_HUBS = true;

fn local_field(group: u32, place: u32) -> Field {
  let at = HUBS_AT + work.first_hub + place - work.begin;
  var sum: Field;
  for (var chunk = graph[at]; chunk < graph[at + 1u]; chunk++) {
    sum = add_fields(sum, chunk_fields[chunk * GROUPS + group]);
  }
  return sum;
}
