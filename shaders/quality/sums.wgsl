// @needs ../gpu/grid.wgsl
// Counts the sums of blocks of values. One invocation owns one block.

struct Sums {
  // Values in a block, a multiple of 4.
  size: u32,
  // The terms are the leading bits of each value, this many.
  bits: u32,
  // 1 if as many bits below those make a second sum.
  twice: u32,
  // A sum loses this many bits to name its bin.
  shift: u32,
}

@group(0) @binding(0) var<uniform> sums: Sums;
@group(0) @binding(1) var<storage, read> values: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> counts: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let vectors = sums.size / 4u;
  let dropped = vec4u(32u - sums.bits);
  var first = vec4u();
  var second = vec4u();
  for (var i = 0u; i < vectors; i++) {
    let four = values[gpu_index(id) * vectors + i];
    first += four >> dropped;
    second += (four << vec4u(sums.bits)) >> dropped;
  }
  atomicAdd(&counts[dot(first, vec4u(1u)) >> sums.shift], 1u);
  atomicAdd(&counts[dot(second, vec4u(1u)) >> sums.shift], sums.twice);
}
