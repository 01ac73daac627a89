// The number of an invocation in a grid from `spread` (src/gpu/dispatch.ts): rows of 32,768 workgroups of 64.
fn gpu_index(id: vec3u) -> u32 {
  return id.x + (id.y << 21u);
}
