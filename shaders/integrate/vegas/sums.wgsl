// Three kernels that turn the records of ./warmup.wgsl into what the grid learns from. Each sum has one owner and a fixed
// order, so a seed gives the same grid every time. Values are divided by the largest before they are squared.

struct Sizes {
  points: u32,
  cells: u32,
  axes: u32,
  // The points are dealt to this many slices, each with histograms of its own.
  slices: u32,
}

// It is all zeros between iterations.
struct Scratch {
  largest: atomic<u32>,
  histograms: array<f32>,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> records: array<u32>;
@group(0) @binding(2) var<storage, read_write> scratch: Scratch;
// The mean and the standard deviation in each cell; the sum of squares in each bin of each axis; and for the largest record of
// each slice, its size, its cell and its place on each axis.
@group(0) @binding(3) var<storage, read_write> sums: array<f32>;

// One invocation owns one cell.
@compute @workgroup_size(64)
fn sum_cells(@builtin(global_invocation_id) id: vec3u) {
  var largest = 0x1p-126f;
  for (var at = id.x; at < sizes.points; at += sizes.cells) {
    largest = max(largest, abs(bitcast<f32>(records[at])));
  }
  // The recurrence of Welford (1962).
  var count = 0.0;
  var mean = 0.0;
  var squares = 0.0;
  for (var at = id.x; at < sizes.points; at += sizes.cells) {
    let step = bitcast<f32>(records[at]) / largest - mean;
    count += 1.0;
    mean += step / count;
    squares += step * step * (1.0 - 1.0 / count);
  }
  sums[2u * id.x] = largest * mean;
  sums[2u * id.x + 1u] = largest * sqrt(squares / (count - 1.0));
  atomicMax(&scratch.largest, bitcast<u32>(largest));
}

// The place of a point on an axis, before the map, in 256ths of a bin.
fn place_of(point: u32, axis: u32, points: u32) -> u32 {
  return (records[(1u + axis / 2u) * points + point] >> (16u * (axis & 1u))) & 0xffffu;
}

// One invocation owns the histogram of one axis in one slice.
@compute @workgroup_size(64)
fn sum_slices(@builtin(global_invocation_id) id: vec3u) {
  let own = sizes;
  let axis = id.x / own.slices;
  let slice = id.x % own.slices;
  if (axis >= own.axes) {
    return;
  }
  let largest = bitcast<f32>(atomicLoad(&scratch.largest));
  var best = slice;
  var most = 0.0;
  for (var at = slice; at < own.points; at += own.slices) {
    let size = abs(bitcast<f32>(records[at]));
    scratch.histograms[256u * id.x + (place_of(at, axis, own.points) >> 8u)] += (size / largest) * (size / largest);
    best = select(best, at, size > most);
    most = max(most, size);
  }
  let row = 2u * own.cells + 256u * own.axes + (own.axes + 2u) * slice;
  sums[row + 2u + axis] = (f32(place_of(best, axis, own.points)) + 0.5) / 256.0;
  if (axis == 0u) {
    sums[row] = most;
    sums[row + 1u] = f32(best % own.cells);
  }
}

// One invocation owns one bin of one axis, in every slice.
@compute @workgroup_size(64)
fn sum_bins(@builtin(global_invocation_id) id: vec3u) {
  let slices = sizes.slices;
  var sum = 0.0;
  for (var slice = 0u; slice < slices; slice++) {
    let at = 256u * ((id.x >> 8u) * slices + slice) + (id.x & 255u);
    sum += scratch.histograms[at];
    scratch.histograms[at] = 0.0;
  }
  sums[2u * sizes.cells + id.x] = sum;
  if (id.x == 0u) {
    atomicStore(&scratch.largest, 0u);
  }
}
