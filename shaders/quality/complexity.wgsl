// 32 steps of the algorithm of Berlekamp and Massey (Massey 1969), which counts the jumps of the linear complexity.
//
// It keeps no recurrences, only the errors that two of them make in predicting the rest of the sequence: the current
// one (x), and the one before the last jump (y), each from its own next place on. The decisions of 32 steps then follow
// from the first word alone, so every invocation repeats them for itself, and owns one word of the result.
//
// A sequence takes `words` + 2 elements: the steps done and the complexity, then its words, then one of padding.

@group(0) @binding(0) var<uniform> words: u32;
@group(0) @binding(1) var<storage, read> source: array<vec2u>;
@group(0) @binding(2) var<storage, read_write> result: array<vec2u>;
@group(0) @binding(3) var<storage, read_write> counts: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= words) {
    return;
  }
  let head = id.y * (words + 2u);
  let done = source[head].x;
  var complexity = source[head].y;
  var jumps = 0u;

  // The first word, this invocation's own, and the one that shifts into that.
  let first = source[head + 1u];
  let own = source[head + 1u + id.x];
  let next = source[head + 2u + id.x];
  var current = vec3u(first.x, own.x, next.x);
  var earlier = vec3u(first.y, own.y, next.y);
  for (var i = 0u; i < 32u; i++) {
    let wrong = (current.x & 1u) != 0u;
    let jump = wrong & (2u * complexity <= done + i);
    let mended = select(current, current ^ earlier, wrong);
    earlier = select(earlier, current, jump);
    current = (mended >> vec3u(1u)) | vec3u(0u, mended.z << 31u, 0u);
    complexity = select(complexity, done + i + 1u - complexity, jump);
    jumps += u32(jump);
  }

  result[head + 1u + id.x] = vec2u(current.y, earlier.y);
  if (id.x == 0u) {
    result[head] = vec2u(done + 32u, complexity);
    counts[2u * id.y] += jumps;
    counts[2u * id.y + 1u] = complexity;
  }
}
