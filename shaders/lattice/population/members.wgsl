// @needs ../../gpu/grid.wgsl
// @expects SIZE TOGETHER
// A population has SIZE members. Those of TOGETHER populations take turns among the replicas, so that an overlap is between
// two populations. Lists by member hold one population after another.

fn replica_of(population: u32, member: u32) -> u32 {
  return (population / TOGETHER * SIZE + member) * TOGETHER + population % TOGETHER;
}
