// @expects LatticeSpin
// What a user's observable sees. `LatticeSpin` is f32 for one number, and otherwise the model's vector.

struct LatticeSite {
  spin: LatticeSpin,
  index: u32,
  neighbours: u32,
  position: vec3f,
  replica: u32,
}

struct LatticeNeighbour {
  spin: LatticeSpin,
  index: u32,
  coupling: f32,
  offset: vec3f,
}
