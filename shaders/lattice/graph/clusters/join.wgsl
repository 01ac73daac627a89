// @needs ./lanes.wgsl ./choices.wgsl
// @expects bond_holds rng_bits4
// An item is a span, whose bonds to higher places are drawn and join their trees.

fn join(owner: u32, first: u32, second: u32) {
  var a = load_node(node_at(owner, first));
  var b = load_node(node_at(owner, second));
  loop {
    let roots = vec2u(root_above(owner, a), root_above(owner, b));
    let high = max(roots.x, roots.y);
    b = min(roots.x, roots.y);
    a = b;
    if (high != b) {
      // If another invocation has given that root a parent meanwhile, the parent must be joined too.
      let before = atomicMin(&nodes[node_named(owner, high)], b);
      a = select(before, b, before == high);
    }
    continuing { break if a == b; }
  }
}

fn take_item(rng: ptr<function, Rng>, owner: u32, index: u32) {
  let span = span_of(index);
  let mirror = choices[owner].mirror;
  var entry = span.begin;
  while (leads_up(span, entry)) {
    var random = rng_bits4(rng);
    let end = entry + 4u;
    loop {
      if (bond_holds(owner, mirror, span.place, entry, random.x)) {
        join(owner, span.place, place_in(neighbours[entry]));
      }
      random = random.yzwx;
      entry++;
      continuing { break if (entry == end) | !leads_up(span, entry); }
    }
  }
}
