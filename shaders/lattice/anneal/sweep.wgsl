// @needs ./rows.wgsl
// @expects BLOCKS ONE_COLOUR WORKGROUP Rng rng_bits16 rng_load rng_store
// Metropolis sweeps of the annealer. One invocation owns a stream, and in each step one vertex of 32 replicas. The
// vertices of a step are not neighbours, unless the graph is dense: with BLOCKS, their lanes decide in turn.

// For each sweep from the first of the span: a multiplier in the upper half and a shift in the lower.
@group(0) @binding(5) var<storage, read> temperatures: array<u32>;
// With BLOCKS: the coupling of each place to each place of its step.
@group(0) @binding(6) var<storage, read> inner: array<i32>;

// The spins of a lane before its turn, and which of them flip.
var<workgroup> turns: array<vec2u, WORKGROUP>;

// The unsatisfied weight, doubled, at which a flip is made. A flip costs 2 (total − 2 unsatisfied), and is made if that
// is at most −T ln u. The bits of a float give a logarithm that is linear between powers of two, and exact on any device.
fn needed(random: vec4u, total: u32, temperature: u32) -> vec4i {
  let logarithms = (0x4b800000u - bitcast<vec4u>(vec4f(vec4i((random >> vec4u(8u)) | vec4u(1u))))) >> vec4u(12u);
  return vec4i(total - ((logarithms * (temperature >> 16u)) >> vec4u(temperature & 31u)));
}

alias Needs = array<vec4i, 8>;

fn draw_needs(rng: ptr<function, Rng>, total: u32, temperature: u32) -> Needs {
  let low = rng_bits16(rng);
  let high = rng_bits16(rng);
  return Needs(
    needed(low[0], total, temperature),
    needed(low[1], total, temperature),
    needed(low[2], total, temperature),
    needed(low[3], total, temperature),
    needed(high[0], total, temperature),
    needed(high[1], total, temperature),
    needed(high[2], total, temperature),
    needed(high[3], total, temperature),
  );
}

fn flips_of(sums: Sums, needs: Needs, quartet: u32) -> vec4u {
  let bits = vec4u(1u, 2u, 4u, 8u) << vec4u(4u * quartet);
  return select(vec4u(), bits, vec4i(2u * sums_of(sums, quartet)) >= needs[quartet]);
}

fn decide(sums: Sums, needs: Needs) -> u32 {
  let low = flips_of(sums, needs, 0u) | flips_of(sums, needs, 1u) | flips_of(sums, needs, 2u) | flips_of(sums, needs, 3u);
  let high = flips_of(sums, needs, 4u) | flips_of(sums, needs, 5u) | flips_of(sums, needs, 6u) | flips_of(sums, needs, 7u);
  let flips = low | high;
  return flips.x | flips.y | flips.z | flips.w;
}

// Each lane in turn decides, and the others correct their sums for its flips. So the long rows are summed side by side,
// and the outcome is that of visiting the vertices one after another.
fn decide_in_turn(sums: ptr<function, Sums>, needs: Needs, own: u32, place: u32, local: u32) -> u32 {
  let lanes = span.lanes;
  let lane = local & (lanes - 1u);
  var turn = 0u;
  loop {
    if (lane == turn) {
      turns[local] = vec2u(own, decide(*sums, needs));
    }
    workgroupBarrier();
    let other = turns[local - lane + turn];
    let coupling = inner[(place - lane + turn) * lanes + lane];
    let unsatisfied = own ^ other.x ^ u32(coupling >> 31u);
    add_where(sums, other.y & ~unsatisfied, u32(abs(coupling)));
    add_where(sums, other.y & unsatisfied, u32(-abs(coupling)));
    continuing {
      turn++;
      break if turn >= lanes;
    }
  }
  return turns[local].y;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) local: u32) {
  let lanes = span.lanes;
  let places = span.places;
  let group = id.x / lanes * places;
  let lane = id.x & (lanes - 1u);
  var rng = rng_load(id.x);
  var start = span.first * lanes;
  var sweep = 0u;
  var left = span.count;
  loop {
    let place = start + lane;
    let own = spins[group + place];
    var sums = Sums();
    let total = add_unsatisfied(&sums, group, place, own, 0u);
    let needs = draw_needs(&rng, total, temperatures[sweep]);
    var flips: u32;
    if (BLOCKS) {
      flips = decide_in_turn(&sums, needs, own, place, local);
    } else {
      flips = decide(sums, needs);
    }
    spins[group + place] = own ^ flips;
    // A group that is wider than a workgroup has a dispatch for each colour instead.
    if (!ONE_COLOUR) {
      storageBarrier();
    }
    continuing {
      start += lanes;
      // The last place holds the spins to which fields couple, and belongs to no step.
      let wraps = start + 1u == places;
      start = select(start, 0u, wraps);
      sweep += u32(wraps);
      left--;
      break if left == 0u;
    }
  }
  rng_store(id.x, &rng);
}
