// @needs ./sliced-uniforms.wgsl
// @expects DIMENSION USED_BITS
// With no field, a flip that gains some energy mirrors the one that costs as much, so there is a class for each cost.
// A flip that costs nothing has the chance one half, which keeps Metropolis ergodic.

struct Rule {
  // The chances, out of 2^32, of the costly flips with 0, 1 and 2 bonds in the minority.
  chances: vec4u,
  // x: all ones if those are also the chances of not making the gainful flips (heat bath), or zero if they are always
  // made (Metropolis). y: all ones if the coupling is negative.
  switches: vec4u,
}

fn choose(classes: Masks, values: Masks) -> vec4u {
  return (classes[0] & values[0].xxxx) | (classes[1] & values[0].yyyy) | (classes[2] & values[0].zzzz);
}

fn flips(rng: ptr<function, Rng>, rule: Rule, own: vec4u, n: Count) -> vec4u {
  var classes = array(~(n.ones | n.twos), n.ones, vec4u(), vec4u());
  var free = n.twos & ~n.ones;
  var over_half = n.fours | (n.twos & n.ones);
  if (DIMENSION == 3u) {
    classes = array(~(n.ones | (n.twos ^ n.fours)), n.ones & ~n.twos, ~n.ones & (n.twos ^ n.fours), vec4u());
    free = n.ones & n.twos;
    over_half = n.fours;
  }
  let gainful = (over_half ^ rule.switches.yyyy) & ~free;
  let tested = vec4u(USED_BITS) & ~free & (~gainful | rule.switches.xxxx);
  let leading = rng_bits16(rng);
  let below = below_thresholds(rng, tested, classes, array(rule.chances, vec4u(), vec4u(), vec4u()), leading);
  return (below ^ gainful) | (free & ~leading[0]);
}
