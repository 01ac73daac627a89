// @needs ./packed.wgsl
// Heat bath or Metropolis on one colour of the 2D Ising model. One invocation owns one stream, and every cell whose number
// is that of the stream, modulo the number of streams.
//
// Every spin has its own 32-bit uniform. Its leading eight bits are sliced across eight words, one bit a spin, and the
// other 24 are drawn only for the one spin in 256 that those leave undecided.

struct Pass {
  colour: u32,
  begin: u32,
  end: u32,
}

// For each beta: the chances, out of 2^32, of flipping with no unlike neighbour and with one; then all ones if the
// chances of staying with four and with three are those too (heat bath), or zero if such spins always flip (Metropolis).
// With two unlike neighbours the chance is one half, which keeps Metropolis ergodic.
@group(0) @binding(2) var<storage, read> rules: array<vec4u>;
@group(0) @binding(3) var<uniform> work: Pass;

// The spins to which each of the two thresholds applies, and the progress of their comparisons.
struct Comparison {
  first: vec4u,
  second: vec4u,
  undecided: vec4u,
  below: vec4u,
}

fn compare_plane(c: Comparison, thresholds: vec2u, plane: u32, random: vec4u) -> Comparison {
  let bits = vec2u(bitcast<vec2i>(thresholds << vec2u(plane)) >> vec2u(31u));
  let threshold = (c.first & bits.xxxx) | (c.second & bits.yyyy);
  return Comparison(c.first, c.second, c.undecided & ~(threshold ^ random), c.below | (c.undecided & threshold & ~random));
}

fn compare_planes(start: Comparison, thresholds: vec2u, plane: u32, random: array<vec4u, 4>) -> Comparison {
  var c = compare_plane(start, thresholds, plane, random[0]);
  c = compare_plane(c, thresholds, plane + 1u, random[1]);
  c = compare_plane(c, thresholds, plane + 2u, random[2]);
  return compare_plane(c, thresholds, plane + 3u, random[3]);
}

fn flips(rng: ptr<function, Rng>, own: vec4u, around: array<vec4u, 4>, rule: vec4u) -> vec4u {
  // The count of unlike neighbours, as the bits ones, twos and fours.
  let a = own ^ around[0];
  let b = own ^ around[1];
  let c = own ^ around[2];
  let d = own ^ around[3];
  let ones = a ^ b ^ c ^ d;
  let fours = a & b & c & d;
  let twos = (a & b) ^ (c & d) ^ ((a ^ b) & (c ^ d));
  let most = fours | (twos & ones);
  let used = vec4u(((packing.first_bits << (packing.y_folds - 1u)) << 1u) - packing.first_bits);
  let ruled = used & (~most | rule.zzzz);
  let first = ruled & ~ones & ~twos;
  let second = ruled & ones;

  let leading = rng_bits16(rng);
  var test = Comparison(first, second, first | second, used & twos & ~ones & ~leading[0]);
  test = compare_planes(test, rule.xy, 0u, leading);
  test = compare_planes(test, rule.xy, 4u, rng_bits16(rng));
  loop {
    let lowest = test.undecided & (vec4u() - test.undecided);
    let threshold = select(rule.yyyy, rule.xxxx, (lowest & first) != vec4u()) & vec4u(0xffffffu);
    test.below |= select(vec4u(), lowest, (rng_bits4(rng) >> vec4u(8u)) < threshold);
    test.undecided ^= lowest;
    continuing { break if all(test.undecided == vec4u()); }
  }
  return test.below ^ (most & used);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let stream = gpu_index(id);
  let streams = rng_streams();
  var cell = work.begin + stream;
  if (stream >= streams || cell >= work.end) {
    return;
  }
  var rng = rng_load(stream);
  loop {
    let at = work.colour * packing.cells + cell;
    let rule = rules[cell / (packing.columns * packing.rows * packing.packs_per_beta)];
    let own = spins[at];
    spins[at] = own ^ flips(&rng, own, neighbours(cell, work.colour), rule);
    cell += streams;
    continuing { break if cell >= work.end; }
  }
  rng_store(stream, &rng);
}
