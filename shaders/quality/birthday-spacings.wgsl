// @needs ./keys.wgsl
// The distances between sorted birthdays, round the year. One invocation owns one distance.

// The year has 2^(3 bits) days, which is more than 2^32.
@group(0) @binding(0) var<uniform> bits: u32;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let day = source[gpu_index(id)];
  let next = source[(gpu_index(id) + 1u) % arrayLength(&source)];
  let high = next.y - day.y - u32(next.x < day.x);
  result[gpu_index(id)] = vec2u(next.x - day.x, high & ((1u << (3u * bits - 32u)) - 1u));
}
