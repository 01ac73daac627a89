// A count for each of 128 spins, as three bit planes.
struct Count {
  ones: vec4u,
  twos: vec4u,
  fours: vec4u,
}

fn majority(a: vec4u, b: vec4u, c: vec4u) -> vec4u {
  return (a & b) | (c & (a ^ b));
}

// In how many of six cells each bit is set.
fn count_of(a: vec4u, b: vec4u, c: vec4u, d: vec4u, e: vec4u, f: vec4u) -> Count {
  let first = a ^ b ^ c;
  let second = d ^ e ^ f;
  let carries = array(majority(a, b, c), majority(d, e, f), first & second);
  return Count(first ^ second, carries[0] ^ carries[1] ^ carries[2], majority(carries[0], carries[1], carries[2]));
}
