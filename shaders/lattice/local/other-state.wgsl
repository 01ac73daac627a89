// @needs ./checkerboard.wgsl

fn next_state(replica: u32, own: u32, around: Neighbours, random: vec2u) -> u32 {
  return try_other_state(replica, own, around, random);
}
