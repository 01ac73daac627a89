// @needs ./layout.wgsl ../../runner/run.wgsl
// One workgroup gives the verdict on a round, once all its walks have ended. One invocation owns one step size, which it
// tunes on the pilots, and before that the gradient of one pilot.

// `StepRule` of src/nested/model.ts.
struct Rule {
  field: f32,
  moves: f32,
  longest: f32,
  by_speed: f32,
  best: f32,
  min: f32,
}

struct Tuning {
  sweeps: f32,
  // The share of successful sweeps below which a round is done again.
  min: f32,
  min_step: f32,
  // The axes whose steps are balanced, or 0.
  axes: f32,
}

// Places in a row, as `PointField` of src/nested/model.ts has them.
const KINETIC = 3u;
const UNIFORM = 4u;
const SWEEPS_ACCEPTED = 5u;
const TUNING_ACCEPTED = 6u;
// How often a round is done again for steps that were far too long. The first begins with a guess.
const FIRST_REPEATS = 64u;
const LATER_REPEATS = 4u;

@group(0) @binding(1) var<storage, read_write> status: Status;
@group(0) @binding(8) var<storage> children: array<u32>;
@group(0) @binding(10) var<uniform> tuning: Tuning;
@group(0) @binding(11) var<storage> rules: array<Rule>;
@group(0) @binding(12) var<storage, read_write> steps: array<f32>;

var<workgroup> ended: bool;
var<workgroup> too_long: atomic<u32>;
var<workgroup> lengths: array<f32, 64>;
var<workgroup> parts: array<f32, 64>;

fn bits_of(pilot: u32, field: u32) -> u32 {
  return children[4u * (sizes.removals + pilot) * sizes.row + field];
}

fn field_of(pilot: u32, field: u32) -> f32 {
  return bitcast<f32>(bits_of(pilot, field));
}

fn mean_of(field: u32) -> f32 {
  var sum = 0.0;
  for (var pilot = 0u; pilot < sizes.pilots; pilot++) {
    sum += field_of(pilot, field);
  }
  return sum / f32(sizes.pilots);
}

// The length of the gradient that a pilot reports, or 0 if that cannot be computed with.
fn gradient_length(pilot: u32, axes: u32) -> f32 {
  var largest = 0u;
  for (var axis = 0u; axis < axes; axis++) {
    largest = max(largest, bits_of(pilot, 4u * OWN + axis) & 0x7fffffffu);
  }
  if ((largest < bitcast<u32>(1e-36f)) | (largest > bitcast<u32>(1e36f))) {
    return 0.0;
  }
  var squares = 0.0;
  for (var axis = 0u; axis < axes; axis++) {
    let scaled = field_of(pilot, 4u * OWN + axis) / bitcast<f32>(largest);
    squares += scaled * scaled;
  }
  return bitcast<f32>(largest) * sqrt(squares);
}

// The part that an axis has in the gradients.
fn part_of(axis: u32) -> f32 {
  var part = 0.0;
  for (var pilot = 0u; pilot < sizes.pilots; pilot++) {
    if (lengths[pilot] > 0.0) {
      let cosine = field_of(pilot, 4u * OWN + axis) / lengths[pilot];
      part += cosine * cosine;
    }
  }
  return part;
}

// A factor on the step of an axis that gives each an equal part. Unlike the spread of the pool, the gradient shows the width
// of one mode. An axis that has no part in it grows until it spans the box.
fn balance(axis: u32, axes: u32) -> f32 {
  var sums = vec2f();
  for (var other = 0u; other < axes; other++) {
    sums += parts[other] * vec2f(1.0, parts[other]);
  }
  if (sums.x == 0.0) {
    return 1.0;
  }
  let usual = sums.y / sums.x;
  return sqrt(sqrt(usual / max(parts[axis], 0.25 * usual)));
}

fn retuned(step: f32, rule: Rule, acceptance: f32) -> f32 {
  // The length of the vector that the walk multiplies by its step.
  let speed = select(1.0, max(1e-6, sqrt(mean_of(KINETIC))), rule.by_speed != 0.0);
  let longest = min(rule.longest, 1e38 * speed) / speed;
  return max(tuning.min_step, min(longest, step * pow((acceptance + 0.1) / (rule.best + 0.1), 0.8)));
}

fn give_verdict() {
  var next = status;
  let walked = rng_chain_control.positions[0].spent;
  next.batch_loops += walked - next.walked;
  next.walked = walked;
  next.verdict = WALKING;
  if (ended) {
    atomicStore(&rng_chain_control.finished[1], 0u);
    next.walk_loops = walked;
    next.walked = 0.0;
    let failed = (atomicLoad(&too_long) != 0u) | (mean_of(TUNING_ACCEPTED) < tuning.min * tuning.sweeps);
    if (failed & (next.repeats < select(LATER_REPEATS, FIRST_REPEATS, next.rounds == 0u))) {
      next.verdict = REPEATED;
      next.repeats++;
    } else {
      next.verdict = ACCEPTED;
      next.repeats = 0u;
      next.rounds++;
      next.recorded++;
      next.shift = field_of(0u, UNIFORM);
      next.accepted = mean_of(SWEEPS_ACCEPTED);
    }
  }
  status = next;
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let axes = u32(tuning.axes);
  if (lane == 0u) {
    // After a failure nothing goes on, so that the host finds the state that failed.
    let finished = atomicLoad(&rng_chain_control.finished[1]);
    ended = (finished == sizes.removals + sizes.pilots) & (atomicLoad(&rng_chain_control.claims) == 0u);
  }
  if (lane < sizes.pilots) {
    lengths[lane] = gradient_length(lane, axes);
  }
  workgroupBarrier();
  let rule = rules[min(lane, arrayLength(&rules) - 1u)];
  let tuned = ended & (lane < arrayLength(&rules)) & (rule.moves > 0.0);
  var acceptance = 0.0;
  if (tuned) {
    acceptance = mean_of(u32(rule.field)) / (rule.moves * tuning.sweeps);
    atomicOr(&too_long, u32(acceptance < rule.min));
  }
  if (lane < axes) {
    parts[lane] = part_of(lane);
  }
  workgroupBarrier();
  if (tuned) {
    steps[lane] = retuned(steps[lane] * balance(lane, axes), rule, acceptance);
  }
  if (lane == 0u) {
    give_verdict();
  }
}
