// @expects BITS FIRST_SLOT
// The lanes of a word that hold the replica in a slot, for tempering; see words.wgsl.

fn slot_mask(slot: u32) -> vec4u {
  return vec4u(FIRST_SLOT << (BITS * slot));
}
