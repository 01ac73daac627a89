// A multiplicative lagged recurrence on powers of 3 is an additive one on their exponents, and jumps as that (Makino 1994).

// 3^(2^j) is 1 + 2^(j + 2) modulo 2^(j + 3), for j from 1; so each such factor clears one bit and leaves the lower ones.
fn rng_ring_to_linear(words: vec4u) -> vec4u {
  var negated = (words >> vec4u(1u)) & vec4u(1u);
  var x = words * (1u + 2u * negated);
  var factor = 9u;
  for (var j = 1u; j < 30u; j++) {
    let bit = (x >> vec4u(j + 2u)) & vec4u(1u);
    x *= 1u + (factor - 1u) * bit;
    negated |= bit << vec4u(j);
    factor *= factor;
  }
  return vec4u() - negated;
}

fn rng_ring_from_linear(exponents: vec4u) -> vec4u {
  var x = vec4u(1u);
  var factor = 3u;
  for (var j = 0u; j < 30u; j++) {
    x *= 1u + (factor - 1u) * ((exponents >> vec4u(j)) & vec4u(1u));
    factor *= factor;
  }
  return x;
}
