// @needs ./counts.wgsl
// @expects Rng choose rng_bits16 rng_bits4
// Decides the flips of 128 two-state spins at once.
//
// Every spin has its own 32-bit uniform. Its leading eight bits are sliced across eight words, one bit a spin, and the
// other 24 are drawn only for the one spin in 256 that those leave undecided.
//
// The rule declares `Rule`, `flips` and `choose(classes, values)`: each spin's bit of the value for its class.

alias Masks = array<vec4u, 4>;

struct Comparison {
  undecided: vec4u,
  below: vec4u,
}

fn spread_bit(values: vec4u, plane: u32) -> vec4u {
  return bitcast<vec4u>(bitcast<vec4i>(values << vec4u(plane)) >> vec4u(31u));
}

fn compare_plane(c: Comparison, classes: Masks, thresholds: Masks, plane: u32, random: vec4u) -> Comparison {
  let t = thresholds;
  let bit = choose(classes, array(spread_bit(t[0], plane), spread_bit(t[1], plane), spread_bit(t[2], plane), spread_bit(t[3], plane)));
  let decided = c.undecided & (bit ^ random);
  return Comparison(c.undecided ^ decided, c.below | (decided & bit));
}

fn compare_planes(start: Comparison, classes: Masks, thresholds: Masks, plane: u32, random: Masks) -> Comparison {
  var c = compare_plane(start, classes, thresholds, plane, random[0]);
  c = compare_plane(c, classes, thresholds, plane + 1u, random[1]);
  c = compare_plane(c, classes, thresholds, plane + 2u, random[2]);
  return compare_plane(c, classes, thresholds, plane + 3u, random[3]);
}

fn all_if_any(bits: vec4u) -> vec4u {
  return select(vec4u(), vec4u(0xffffffffu), bits != vec4u());
}

// The spins of `tested` whose uniforms lie below the thresholds of their classes. `leading` has the first four bits.
fn below_thresholds(rng: ptr<function, Rng>, tested: vec4u, classes: Masks, thresholds: Masks, leading: Masks) -> vec4u {
  var c = compare_planes(Comparison(tested, vec4u()), classes, thresholds, 0u, leading);
  c = compare_planes(c, classes, thresholds, 4u, rng_bits16(rng));
  loop {
    let one = c.undecided & (vec4u() - c.undecided);
    let its = array(all_if_any(classes[0] & one), all_if_any(classes[1] & one), all_if_any(classes[2] & one), all_if_any(classes[3] & one));
    c.below |= select(vec4u(), one, (rng_bits4(rng) >> vec4u(8u)) < (choose(its, thresholds) & vec4u(0xffffffu)));
    c.undecided ^= one;
    continuing { break if all(c.undecided == vec4u()); }
  }
  return c.below;
}

// The bits of `second` where `which` is set, and of `first` elsewhere.
fn blend(first: vec4u, second: vec4u, which: vec4u) -> vec4u {
  return first ^ ((first ^ second) & which);
}
