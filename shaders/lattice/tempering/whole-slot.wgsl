// @fallback
// Outside the packed storage, a replica has its words to itself.

fn slot_mask(slot: u32) -> vec4u {
  return vec4u(0xffffffffu);
}
