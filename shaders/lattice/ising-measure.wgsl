// @needs ./packed.wgsl
// Counts unlike bonds and up spins. One invocation owns every `parts`-th cell of one replica. Every bond joins the two
// colours, so the neighbours of one colour cover each bond once.

struct Measurement {
  // Where in `counts` this measurement's pairs begin, one pair a replica.
  start: u32,
  parts: u32,
  // Over all betas.
  replicas: u32,
}

@group(0) @binding(2) var<uniform> measurement: Measurement;
@group(0) @binding(3) var<storage, read_write> counts: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let replica = gpu_index(id) / measurement.parts;
  if (replica >= measurement.replicas) {
    return;
  }
  let per_word = 32u / packing.y_folds;
  let per_pack = per_word * (4u / packing.x_folds);
  let pack = replica / packing.replicas * packing.packs_per_beta + replica % packing.replicas / per_pack;
  let slot = replica % packing.replicas % per_pack;
  let bits = (0xffffffffu >> (32u - packing.y_folds)) << (slot % per_word * packing.y_folds);
  let mask = select(vec4u(), vec4u(bits), vec4u(0u, 1u, 2u, 3u) / packing.x_folds == vec4u(slot / per_word));

  let plane = packing.columns * packing.rows;
  var unlike = vec4u();
  var up = vec4u();
  var cell = pack * plane + gpu_index(id) % measurement.parts;
  loop {
    let own = spins[cell];
    let around = neighbours(cell, 0u);
    unlike += countOneBits((own ^ around[0]) & mask) + countOneBits((own ^ around[1]) & mask);
    unlike += countOneBits((own ^ around[2]) & mask) + countOneBits((own ^ around[3]) & mask);
    up += countOneBits(own & mask) + countOneBits(around[0] & mask);
    cell += measurement.parts;
    continuing { break if cell >= (pack + 1u) * plane; }
  }
  atomicAdd(&counts[measurement.start + 2u * replica], dot(unlike, vec4u(1u)));
  atomicAdd(&counts[measurement.start + 2u * replica + 1u], dot(up, vec4u(1u)));
}
