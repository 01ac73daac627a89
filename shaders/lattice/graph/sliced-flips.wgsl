// @needs ./words.wgsl ../local/rule.wgsl ../local/counts.wgsl
// @expects Rng flips work
// Heat bath or Metropolis for two-state spins with at most six bonds each, all of one size. The bonds are counted, and the
// uniforms compared, for 128 spins at once, by the rules of the grid. An item is the words of four places.

fn broken_across(group: u32, places: vec4u, own: vec4u, which: u32) -> vec4u {
  if (which < DEGREE) {
    let at = DEGREE * places + which;
    let across = vec4u(word_across(group, at.x), word_across(group, at.y), word_across(group, at.z), word_across(group, at.w));
    let reversed = vec4u(reversed_lanes(group, at.x), reversed_lanes(group, at.y), reversed_lanes(group, at.z), reversed_lanes(group, at.w));
    return own ^ across ^ reversed;
  } else {
    return vec4u();
  }
}

fn update_item(rng: ptr<function, Rng>, group: u32, first: u32) {
  // Beyond the end of the range the last place stands in; its own update is stored last.
  let places = min(first + vec4u(0u, 1u, 2u, 3u), vec4u(work.end - 1u));
  let at = places * GROUPS + group;
  let own = vec4u(spins[at.x], spins[at.y], spins[at.z], spins[at.w]);
  let count = count_of(
    broken_across(group, places, own, 0u), broken_across(group, places, own, 1u), broken_across(group, places, own, 2u),
    broken_across(group, places, own, 3u), broken_across(group, places, own, 4u), broken_across(group, places, own, 5u),
  );
  let updated = own ^ (flips(rng, rule_of(group), own, count) & vec4u(USED_BITS));
  spins[at.w] = updated.w;
  spins[at.z] = updated.z;
  spins[at.y] = updated.y;
  spins[at.x] = updated.x;
}
