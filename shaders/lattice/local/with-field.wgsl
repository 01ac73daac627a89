// @needs ./sliced-uniforms.wgsl
// @expects DIMENSION USED_BITS
// In a field, each spin and count of broken bonds has its own chance of flipping, out of 2^32; all ones is certainty.

// For a down spin with 0 to 3 and 4 to 6 broken bonds, then for an up spin.
alias Rule = Masks;

fn choose_by_count(classes: Masks, few: vec4u, many: vec4u) -> vec4u {
  let low = blend(blend(few.xxxx, few.yyyy, classes[0]), blend(few.zzzz, few.wwww, classes[0]), classes[1]);
  var high = many.xxxx;
  if (DIMENSION == 3u) {
    high = blend(blend(many.xxxx, many.yyyy, classes[0]), many.zzzz, classes[1]);
  }
  return blend(low, high, classes[2]);
}

fn choose(classes: Masks, values: Masks) -> vec4u {
  return blend(choose_by_count(classes, values[0], values[1]), choose_by_count(classes, values[2], values[3]), classes[3]);
}

fn flips(rng: ptr<function, Rng>, rule: Rule, own: vec4u, n: Count) -> vec4u {
  let classes = array(n.ones, n.twos, n.fours, own);
  let doubtful = choose(classes, array(all_if_any(~rule[0]), all_if_any(~rule[1]), all_if_any(~rule[2]), all_if_any(~rule[3])));
  return below_thresholds(rng, vec4u(USED_BITS) & doubtful, classes, rule, rng_bits16(rng)) | ~doubtful;
}
