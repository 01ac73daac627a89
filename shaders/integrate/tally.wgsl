// @expects RngIntegralCoordinates RNG_INTEGRAL_LOSSES RNG_INTEGRAL_VALUES
// What a stream has found so far. It is kept whole between dispatches, so sums do not depend on how the work is cut.

struct RngIntegralChunk {
  // This dispatch takes each stream's samples from `begin` up to `end`.
  begin: u32,
  end: u32,
  // In the whole run a stream has `each` samples, and the first `longer` streams one more.
  each: u32,
  longer: u32,
  // The bounds of the integrand, for hit-or-miss.
  range: vec2f,
  // Always 0, which the compiler cannot know.
  zero: u32,
}

// What one sample gives: a number for each integrand, or for each observable of a simulation.
alias RngIntegralValues = array<f32, RNG_INTEGRAL_VALUES>;

// The values add up to count * first + sum + carry. src/integrate/tallies.ts reads this.
struct RngIntegralTally {
  first: f32,
  sum: f32,
  carry: f32,
  lower: f32,
  upper: f32,
  nonzero: u32,
  count: u32,
}

// src/integrate/failure.ts reads this, and has the same causes.
struct RngIntegralFailure {
  cause: u32,
  value: u32,
  point: RngIntegralCoordinates,
}

const RNG_INTEGRAL_NOT_FINITE = 1u;
const RNG_INTEGRAL_OUT_OF_RANGE = 2u;
const RNG_INTEGRAL_BAD_PROPOSAL = 3u;
const RNG_INTEGRAL_BAD_DENSITY = 4u;
const RNG_INTEGRAL_BAD_RATIO = 5u;
const RNG_INTEGRAL_BAD_LOG_INTEGRAND = 6u;
const RNG_INTEGRAL_BAD_LOG_DENSITY = 7u;
const RNG_INTEGRAL_BAD_WEIGHTED = 8u;
const RNG_INTEGRAL_BAD_OBSERVABLE = 9u;
const RNG_INTEGRAL_TOO_MANY_DRAWS = 10u;

// The samples of a stream that counted as 0 only because of f32. src/integrate/precision.ts reads this.
struct RngIntegralLosses {
  on_face: u32,
  no_density: u32,
  hidden: f32,
}

struct RngIntegralReport {
  claims: atomic<u32>,
  failure: RngIntegralFailure,
  losses: array<RngIntegralLosses>,
}

@group(0) @binding(101) var<uniform> rng_integral_chunk: RngIntegralChunk;
@group(0) @binding(103) var<storage, read_write> rng_integral_tallies: array<array<RngIntegralTally, RNG_INTEGRAL_VALUES>>;
@group(0) @binding(104) var<storage, read_write> rng_integral_reported: RngIntegralReport;

var<private> rng_integral_tally: array<RngIntegralTally, RNG_INTEGRAL_VALUES>;
var<private> rng_integral_losses: RngIntegralLosses;
var<private> rng_integral_failure: RngIntegralFailure;

// WGSL may reassociate sums, and may assume that floats are finite. It can do neither through an unknown integer.
fn rng_integral_bits(value: f32) -> u32 {
  return bitcast<u32>(value) ^ rng_integral_chunk.zero;
}

fn rng_integral_rounded(value: f32) -> f32 {
  return bitcast<f32>(rng_integral_bits(value));
}

fn rng_integral_finite(value: f32) -> bool {
  return (rng_integral_bits(value) & 0x7f800000u) != 0x7f800000u;
}

// Keeps the first failure of this invocation.
fn rng_integral_require(holds: bool, cause: u32, value: f32, point: RngIntegralCoordinates) {
  if (!holds & (rng_integral_failure.cause == 0u)) {
    rng_integral_failure = RngIntegralFailure(cause, rng_integral_bits(value), point);
  }
}

fn rng_integral_load(stream: u32) {
  rng_integral_tally = rng_integral_tallies[stream];
  if (RNG_INTEGRAL_LOSSES) {
    rng_integral_losses = rng_integral_reported.losses[stream];
  }
}

fn rng_integral_store(stream: u32) {
  rng_integral_tallies[stream] = rng_integral_tally;
  if (RNG_INTEGRAL_LOSSES) {
    rng_integral_reported.losses[stream] = rng_integral_losses;
  }
  if (rng_integral_failure.cause != 0u) {
    if (atomicAdd(&rng_integral_reported.claims, 1u) == 0u) {
      rng_integral_reported.failure = rng_integral_failure;
    }
  }
}

// Compensated summation (Kahan 1965) of the differences from the first value, which takes a large mean out of the sum.
fn rng_integral_added(before: RngIntegralTally, value: f32) -> RngIntegralTally {
  let fresh = before.count == 0u;
  let first = select(before.first, value, fresh);
  let term = rng_integral_rounded(rng_integral_rounded(value - first) + before.carry);
  let sum = rng_integral_rounded(before.sum + term);
  return RngIntegralTally(
    first,
    sum,
    rng_integral_rounded(term - rng_integral_rounded(sum - before.sum)),
    select(min(before.lower, value), value, fresh),
    select(max(before.upper, value), value, fresh),
    before.nonzero + u32(value != 0.0),
    before.count + 1u,
  );
}

fn rng_integral_add(values: RngIntegralValues) {
  for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
    rng_integral_tally[i] = rng_integral_added(rng_integral_tally[i], values[i]);
  }
}

// The values, once each is known to be finite or a failure of this cause has been kept.
fn rng_integral_checked(values: RngIntegralValues, cause: u32, point: RngIntegralCoordinates) -> RngIntegralValues {
  var checked: RngIntegralValues;
  for (var i = 0u; i < RNG_INTEGRAL_VALUES; i++) {
    checked[i] = rng_integral_rounded(values[i]);
    rng_integral_require(rng_integral_finite(checked[i]), cause, checked[i], point);
  }
  return checked;
}
