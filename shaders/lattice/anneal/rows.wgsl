// @expects ENTRY_BITS FIELD_BITS
// A word of `spins` holds one vertex of 32 replicas, which form a group. So one load serves 32 replicas, and so does one
// addition where the sums are narrow. src/lattice/anneal/layout.ts makes the rows.

struct Span {
  // The places of a group, and how many of them a step takes, one for each of the group's lanes.
  places: u32,
  lanes: u32,
  // The steps to do, counted from the start of a sweep. They may run on into later sweeps.
  first: u32,
  count: u32,
  // How many of the low bits of an entry are a place.
  place_bits: u32,
}

@group(0) @binding(0) var<uniform> span: Span;
@group(0) @binding(1) var<storage, read_write> spins: array<u32>;
// Where the row of each place starts and ends in `entries`.
@group(0) @binding(2) var<storage, read> rows: array<vec2u>;
// An entry has, from the top down: a bit that says whether the coupling is negative, its size, and the neighbour's place.
// Loads take most of the time, so entries are as short as the problem allows: ENTRY_BITS is 16, 32 or 64. Those of 16
// are bound as `short_entries`, and those of 64 have their sizes apart.
@group(0) @binding(3) var<storage, read> entries: array<vec4u>;
@group(0) @binding(4) var<storage, read> sizes: array<vec4u>;
@group(0) @binding(7) var<storage, read> short_entries: array<vec2u>;

// A number of FIELD_BITS for each replica: 8, 16 or 32. Narrow ones share the words of the first two or four vectors.
alias Sums = array<vec4u, 8>;

const FIELD_MASK = 0xffffffffu >> (32u - FIELD_BITS);
const FIELD_ONES = 0xffffffffu / FIELD_MASK;
const VECTORS = FIELD_BITS / 4u;

fn weighted(bits: u32, vector: u32, size: u32) -> vec4u {
  let places = vec4u(0u, 1u, 2u, 3u) + 4u * vector;
  if (FIELD_BITS == 32u) {
    return vec4u((vec4i(vec4u(bits) << (31u - places))) >> vec4u(31u)) & vec4u(size);
  }
  return ((vec4u(bits) >> places) & vec4u(FIELD_ONES)) * size;
}

// Adds `size` for each replica whose bit is set. It is spelled out, since a loop would index the array by a variable.
fn add_where(sums: ptr<function, Sums>, bits: u32, size: u32) {
  (*sums)[0] += weighted(bits, 0u, size);
  (*sums)[1] += weighted(bits, 1u, size);
  if (VECTORS > 2u) {
    (*sums)[2] += weighted(bits, 2u, size);
    (*sums)[3] += weighted(bits, 3u, size);
  }
  if (VECTORS > 4u) {
    (*sums)[4] += weighted(bits, 4u, size);
    (*sums)[5] += weighted(bits, 5u, size);
    (*sums)[6] += weighted(bits, 6u, size);
    (*sums)[7] += weighted(bits, 7u, size);
  }
}

// The sums of replicas 4 × `quartet` and the next three.
fn sums_of(sums: Sums, quartet: u32) -> vec4u {
  return (sums[quartet % VECTORS] >> vec4u(FIELD_BITS * (quartet / VECTORS))) & vec4u(FIELD_MASK);
}

// Adds the size of each coupling of a place that is not satisfied, and returns the sum of all sizes. Neighbours below
// `lowest` are left out. A field is a coupling to the last place, whose spins never change.
fn add_unsatisfied(sums: ptr<function, Sums>, group: u32, place: u32, own: u32, lowest: u32) -> u32 {
  let row = rows[place];
  var at = row.x;
  var total = vec4u();
  let place_bits = vec4u(span.place_bits);
  let sign_bit = min(ENTRY_BITS, 32u) - 1u;
  loop {
    var entry: vec4u;
    if (ENTRY_BITS == 16u) {
      entry = short_entries[at].xxyy >> vec4u(0u, 16u, 0u, 16u);
    } else {
      entry = entries[at];
    }
    let neighbours = entry & ((vec4u(1u) << place_bits) - 1u);
    var size = (entry & vec4u((1u << sign_bit) - 1u)) >> place_bits;
    if (ENTRY_BITS == 64u) {
      size = sizes[at];
    }
    size = select(size, vec4u(), neighbours < vec4u(lowest));
    let words = neighbours + group;
    let others = vec4u(spins[words.x], spins[words.y], spins[words.z], spins[words.w]);
    let unsatisfied = others ^ vec4u(own) ^ vec4u(vec4i(entry << vec4u(31u - sign_bit)) >> vec4u(31u));
    add_where(sums, unsatisfied.x, size.x);
    add_where(sums, unsatisfied.y, size.y);
    add_where(sums, unsatisfied.z, size.z);
    add_where(sums, unsatisfied.w, size.w);
    total += size;
    continuing {
      at++;
      break if at >= row.y;
    }
  }
  return total.x + total.y + total.z + total.w;
}
