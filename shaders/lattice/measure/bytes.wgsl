// @needs ./sums.wgsl ../storage/neighbours.wgsl
// @expects DIRECTIONS STAGGERED_SUM
// An item is a word, with the bonds ahead of its sites.

fn bytes_of(word: u32) -> vec4u {
  return (vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(0xffu);
}

fn wave_sums(values: vec4f, cosines: vec4f, sines: vec4f) -> vec3i {
  return vec3i(total(scaled(values * cosines)), total(scaled(values * sines)), total(scaled(values)));
}

fn measure_part(replica: u32, part: u32, parts: u32, record: u32) {
  var equal = vec4i();
  var aligned = vec4i();
  var sites = vec4i();
  var staggered = vec4i();
  var first = vec3i();
  var second = vec3i();
  var item = part;
  loop {
    let position = position_in_row(item % ROW_WORDS * 4u, item / ROW_WORDS);
    let address = replica * PLACES + 4u * item;
    let word = word_at(address);
    let own = bytes_of(word);
    let inside = position.x + AXES < vec4u(SIDES.x);
    let ahead = words_ahead(word, address, position);
    equal += vec4i(inside & (own == bytes_of(ahead.x)));
    if (DIMENSION > 1u) { equal += vec4i(inside & (own == bytes_of(ahead.y))); }
    if (DIMENSION > 2u) { equal += vec4i(inside & (own == bytes_of(ahead.z))); }
    if (DIMENSION > 3u) { equal += vec4i(inside & (own == bytes_of(ahead.w))); }
    aligned += vec4i(inside & (own == vec4u(ALIGNED_STATE)));
    sites += vec4i(inside);
    staggered += vec4i(inside) * (2 * vec4i((own ^ AXES ^ vec4u(position.y ^ position.z ^ position.w)) & vec4u(1u)) - 1);

    let low = waves[position.x / 2u];
    let high = waves[position.x / 2u + 1u];
    let cosines = vec4f(low.xz, high.xz);
    let sines = vec4f(low.yw, high.yw);
    if (TWO_STATE) {
      first += wave_sums(select(vec4f(), 2.0 * vec4f(own) - 1.0, inside), cosines, sines);
    } else {
      let at = DIRECTIONS + own;
      let directions = transpose(mat4x2f(waves[at.x].xy, waves[at.y].xy, waves[at.z].xy, waves[at.w].xy));
      first += wave_sums(select(vec4f(), directions[0], inside), cosines, sines);
      second += wave_sums(select(vec4f(), directions[1], inside), cosines, sines);
    }
    item += parts;
    continuing { break if item >= ROW_WORDS * ROWS; }
  }
  let sums = sums_of(replica, record);
  add_sum(sums, total(select(equal, 2 * equal - i32(DIMENSION) * sites, TWO_STATE)));
  add_sum(sums + 1u, total(select(aligned, 2 * aligned - sites, TWO_STATE)));
  add_component(sums, 0u, first);
  if (!TWO_STATE) {
    add_component(sums, 1u, second);
  }
  if (STAGGERED_SUM < SUMS) {
    add_sum(sums + STAGGERED_SUM, total(staggered));
  }
}
