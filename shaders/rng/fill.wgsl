// @needs ../gpu/grid.wgsl
// What the fill kernels share. src/rng/order.ts defines the order of the output and its tiles.

struct Fill {
  // The group of eight streams that makes the first tile.
  group: u32,
  // Where that tile begins in `output`, in words. It wraps below zero if the dispatch begins inside the tile.
  start: u32,
  // For whole tiles: how many.
  tiles: u32,
  // For part of one tile: from which of its values, up to which.
  begin: u32,
  end: u32,
}

@group(0) @binding(0) var<uniform> fill: Fill;

// How far apart a stream's groups of four values lie in a tile, in values.
fn fill_row(group: u32) -> u32 {
  return 4u * min(8u, rng_streams() - 8u * group);
}
