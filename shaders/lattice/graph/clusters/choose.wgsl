// @needs ./choices.wgsl ../../../math/long.wgsl
// @expects Rng draw_mirror has_weak_bonds rng_bits4 PLACES
// The one item of an owner draws its choices. Where nearly every cluster is one site, half of Wolff's stay; if they
// always flipped, the parity of the up spins would only alternate.

fn take_item(rng: ptr<function, Rng>, owner: u32, item: u32) {
  let random = rng_bits4(rng);
  let seed = rng_long_multiply_add(random.x, PLACES, rng_long_product(random.y, PLACES).y).y;
  choices[owner] = Choice(draw_mirror(rng), seed, random.z & u32(has_weak_bonds(owner)));
}
