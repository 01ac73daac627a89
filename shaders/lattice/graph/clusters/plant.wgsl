// @needs ./lanes.wgsl ./choices.wgsl
// @expects is_pinned rng_bits4
// An item is a place, which becomes a root with a coin of its own, unless it is pinned.

fn take_item(rng: ptr<function, Rng>, owner: u32, place: u32) {
  let random = rng_bits4(rng);
  let pinned = is_pinned(owner, choices[owner].mirror, place, random.x);
  atomicStore(&nodes[node_at(owner, place)], select((key_of(place) << 1u) | (random.y >> 31u), 0u, pinned));
}
