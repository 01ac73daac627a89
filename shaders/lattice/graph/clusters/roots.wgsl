// @needs ./forest.wgsl
// The forest, once it no longer changes. On OpenGL an atomic load is a write, and the cores would fight over large roots.

@group(0) @binding(12) var<storage, read> nodes: array<u32>;

fn load_node(node: u32) -> u32 {
  return nodes[node];
}
