// @needs ./custom.wgsl
// Integers by the user's `weight`. An invocation builds the envelope at its first draw.

var<private> law_envelope: RngEnvelope;

fn law_by_weight(rng: ptr<function, Rng>, count: u32, mode: u32) -> u32 {
  if (law_envelope.count == 0u) {
    law_envelope = rng_envelope(count, mode);
  }
  var envelope = law_envelope;
  return rng_by_weight(rng, &envelope);
}
