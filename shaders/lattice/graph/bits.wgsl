// @needs ./words.wgsl
// Sums over two-state spins, with a number for each lane of a word.

const QUADS = (WORD_LANES + 3u) / 4u;

alias Field = array<vec4i, QUADS>;

fn quad_of(word: u32, quad: u32) -> vec4<bool> {
  return (vec4u(word) & (vec4u(1u, 2u, 4u, 8u) << vec4u(4u * quad))) != vec4u();
}

// Adds `value` in the lanes whose bit is set, and subtracts it in the others.
fn with_signed(start: Field, word: u32, value: i32) -> Field {
  var sums = start;
  for (var quad = 0u; quad < QUADS; quad++) {
    sums[quad] += select(vec4i(-value), vec4i(value), quad_of(word, quad));
  }
  return sums;
}

fn add_fields(a: Field, b: Field) -> Field {
  var sums = a;
  for (var quad = 0u; quad < QUADS; quad++) {
    sums[quad] += b[quad];
  }
  return sums;
}

fn field_over(group: u32, span: Span) -> Field {
  var sums: Field;
  var entry = span.begin;
  if (entry < span.end) {
    loop {
      sums = with_signed(sums, word_across(group, entry) ^ reversed_lanes(group, entry), weight_of(group, entry));
      entry++;
      continuing { break if entry == span.end; }
    }
  }
  return sums;
}
