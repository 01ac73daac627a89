// @needs ./pairs.wgsl
// @expects GROUP_UNITS PARTS
// As exchange.wgsl, for interleaved words where each beta has a multiple of four groups. One invocation owns four groups
// and their partners, at the units whose number is its part's modulo PARTS, so one load of the decisions serves many.

@group(0) @binding(0) var<storage, read_write> spins: array<vec4u>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let cells = GROUPS_PER_BETA / 4u;
  let pairs = (GROUPS / GROUPS_PER_BETA - parity) / 2u;
  let group = (2u * (gpu_index(id) / cells % pairs) + parity) * GROUPS_PER_BETA + 4u * (gpu_index(id) % cells);
  var unit = gpu_index(id) / (cells * pairs);
  if (unit >= PARTS) {
    return;
  }
  let lanes = vec4u(exchanged[group].x, exchanged[group + 1u].x, exchanged[group + 2u].x, exchanged[group + 3u].x);
  loop {
    let at = (unit * GROUPS + group) / 4u;
    let own = spins[at];
    let other = spins[at + cells];
    spins[at] = own ^ ((own ^ other) & lanes);
    spins[at + cells] = other ^ ((own ^ other) & lanes);
    unit += PARTS;
    continuing { break if unit >= GROUP_UNITS; }
  }
}
