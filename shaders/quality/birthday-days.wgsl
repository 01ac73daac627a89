// @needs ./keys.wgsl
// Joins the leading bits of three values into a birthday. One invocation owns one birthday.

// The bits taken from each value.
@group(0) @binding(0) var<uniform> bits: u32;
@group(0) @binding(3) var<storage, read> values: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var day = vec2u();
  for (var axis = 0u; axis < 3u; axis++) {
    day = (day << vec2u(bits)) | (vec2u(values[3u * gpu_index(id) + axis], day.x) >> vec2u(32u - bits));
  }
  result[gpu_index(id)] = day;
}
