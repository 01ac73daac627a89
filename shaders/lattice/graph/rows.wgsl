// @expects CHUNK CHUNKS CHUNKS_AT COPIES DEGREE FIELDS_AT GROUPS_PER_BETA REPLICAS_PER_BETA REPLICAS_PER_GROUP SIGNS_AT
// @expects SIGN_GROUPS SITE_FIELDS SPANS TABLES VACANCIES WEIGHT
// The graph, as src/lattice/graph/tables.ts lays it out. A place is a vertex of the stored block; places are sorted by
// colour. An entry is one end of an edge, and a place's row of entries begins with those of higher places.
//
// A group is the replicas that share a word. The spins of place p and group g are element p × GROUPS + g, so threads that
// take the same place in neighbouring groups read neighbouring words, and the same entry.

// Tables with a row for each place, hub or state, which begin at the constants that end in _AT.
@group(0) @binding(1) var<storage, read> graph: array<u32>;
// For each entry: the other place, below a tag. The tag is the twist of a folded block, or else 1 at the edge's `to`.
@group(0) @binding(5) var<storage, read> neighbours: array<u32>;
// The weights in fixed point by entry and sample, unless all are WEIGHT; from SIGNS_AT, the masks of reversed bonds.
@group(0) @binding(6) var<storage, read> couplings: array<i32>;

const TAG_SHIFT = 27u;
// What a vacant site has in place of a field.
const VACANT = -0x7fffffff;

// Some entries of one place.
struct Span {
  place: u32,
  begin: u32,
  end: u32,
}

fn place_in(neighbour: u32) -> u32 {
  return neighbour & ((1u << TAG_SHIFT) - 1u);
}

fn row_of(place: u32) -> Span {
  if (DEGREE > 0u) {
    return Span(place, DEGREE * place, DEGREE * place + DEGREE);
  } else {
    return Span(place, graph[place], graph[place + 1u]);
  }
}

// A hub has more than CHUNK neighbours. Its row is cut into chunks, which separate invocations take.
fn chunk_of(chunk: u32) -> Span {
  let at = CHUNKS_AT + 3u * chunk;
  return Span(graph[at], graph[at + 1u], graph[at + 2u]);
}

// SPANS spans hold every edge at its lower place: the rows of all colours but the last, and then the chunks of hubs.
fn span_of(index: u32) -> Span {
  if (CHUNKS == 0u) {
    return row_of(index);
  } else if (index < SPANS - CHUNKS) {
    let row = row_of(index);
    return Span(index, row.begin, select(row.end, row.begin, row.end - row.begin > CHUNK));
  } else {
    return chunk_of(index - (SPANS - CHUNKS));
  }
}

// Whether an entry belongs to the span and leads to a higher place. No later one does, if this does not.
fn leads_up(span: Span, entry: u32) -> bool {
  return (entry < span.end) & (place_in(neighbours[entry]) > span.place);
}

// The number of a group's first replica among those of its beta.
fn first_copy_of(group: u32) -> u32 {
  return group % GROUPS_PER_BETA * REPLICAS_PER_GROUP;
}

fn first_replica_of(group: u32) -> u32 {
  return group / GROUPS_PER_BETA * REPLICAS_PER_BETA + first_copy_of(group);
}

fn group_of(replica: u32) -> u32 {
  return replica / REPLICAS_PER_BETA * GROUPS_PER_BETA + replica % REPLICAS_PER_BETA / REPLICAS_PER_GROUP;
}

fn slot_of(replica: u32) -> u32 {
  return replica % REPLICAS_PER_BETA % REPLICAS_PER_GROUP;
}

// Where samples differ in more than signs, there are TABLES of them and no group holds two.
fn table_of(group: u32) -> u32 {
  return first_copy_of(group) / COPIES % TABLES;
}

fn weight_of(group: u32, entry: u32) -> i32 {
  if (WEIGHT != 0) {
    return WEIGHT;
  } else {
    return couplings[entry * TABLES + table_of(group)];
  }
}

// For two-state spins: the lanes in which the sign of an entry's bond is reversed.
fn reversed_lanes(group: u32, entry: u32) -> u32 {
  if (SIGN_GROUPS > 0u) {
    return bitcast<u32>(couplings[SIGNS_AT + entry * SIGN_GROUPS + group % max(SIGN_GROUPS, 1u)]);
  } else {
    return 0u;
  }
}

fn stored_field(group: u32, place: u32) -> i32 {
  if (SITE_FIELDS || VACANCIES) {
    return bitcast<i32>(graph[FIELDS_AT + place * TABLES + table_of(group)]);
  } else {
    return 0;
  }
}

// The site's own field in fixed point.
fn site_field(group: u32, place: u32) -> i32 {
  let field = stored_field(group, place);
  return select(field, 0, field == VACANT);
}

// A vacant site has bonds of weight 0. Its spin is updated like any other, and never measured.
fn is_occupied(group: u32, place: u32) -> bool {
  return stored_field(group, place) != VACANT;
}
