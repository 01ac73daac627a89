// @needs ./levels.wgsl ../local/vector-bath.wgsl ../local/vectors.wgsl
// @expects SITE_WORDS
// A coarse site rotates its block of XY spins by a complex number u of length 1. The action of u is -Re (Σ_bonds J u' ū +
// Σ_sites F u), where u' is the site ahead. A site holds u, F and the J of each axis, which is 0 along a side of 1.

const ROTATION = 0u;
const FIELD = 1u;
const BONDS = 2u;

fn times(a: vec2f, b: vec2f) -> vec2f {
  return a * b.x + vec2f(-a.y, a.x) * b.y;
}

fn conjugate(a: vec2f) -> vec2f {
  return vec2f(a.x, -a.y);
}

fn number_at(level: Level, site: u32, which: u32) -> vec2f {
  if (ON_LATTICE) {
    let action = rule_of(level.replica);
    return select(vec2f(select(action.bond, action.field, which == FIELD), 0.0), spins[level.base + site], which == ROTATION);
  } else {
    let at = SITE_WORDS * (level.base + site) + 2u * which;
    return vec2f(levels[at], levels[at + 1u]);
  }
}

fn set_number(level: Level, site: u32, which: u32, value: vec2f) {
  let at = SITE_WORDS * (level.base + site) + 2u * which;
  levels[at] = value.x;
  levels[at + 1u] = value.y;
}

// J u' for the bond from a site to the one `ahead`.
fn bond_ahead(level: Level, site: u32, axis: u32, ahead: u32) -> vec2f {
  return times(number_at(level, site, BONDS + axis), number_at(level, ahead, ROTATION));
}

// A corner's share in the block's bond along an axis.
fn face_term(fine: Level, corner: Corner, own: vec2f, axis: u32) -> vec2f {
  let term = times(bond_ahead(fine, corner.site, axis, sites_ahead(fine, corner.site)[axis]), conjugate(own));
  return select(vec2f(), term, corner.exists & corner.far[axis]);
}

fn restrict_block(fine: Level, coarse: Level, site: u32) {
  var field = vec2f();
  var bonds = mat4x2f();
  for (var number = 0u; number < CORNERS; number++) {
    let corner = corner_of(fine, coarse, site, number);
    let own = number_at(fine, corner.site, ROTATION);
    field += select(vec2f(), times(number_at(fine, corner.site, FIELD), own), corner.exists);
    bonds[0] += face_term(fine, corner, own, 0u);
    if (DIMENSION > 1u) { bonds[1] += face_term(fine, corner, own, 1u); }
    if (DIMENSION > 2u) { bonds[2] += face_term(fine, corner, own, 2u); }
    if (DIMENSION > 3u) { bonds[3] += face_term(fine, corner, own, 3u); }
  }
  set_number(coarse, site, ROTATION, vec2f(1.0, 0.0));
  set_number(coarse, site, FIELD, field);
  for (var axis = 0u; axis < DIMENSION; axis++) {
    set_number(coarse, site, BONDS + axis, select(bonds[axis], vec2f(), coarse.masks[axis] == 0u));
  }
}

fn prolong_block(fine: Level, coarse: Level, site: u32) {
  let at = SITE_WORDS * (coarse.base + site);
  let rotation = vec2f(levels[at], levels[at + 1u]);
  for (var number = 0u; number < CORNERS; number++) {
    let corner = corner_of(fine, coarse, site, number);
    if (corner.exists) {
      let value = normalize(times(number_at(fine, corner.site, ROTATION), rotation));
      if (ON_LATTICE) {
        spins[fine.base + corner.site] = value;
      } else {
        set_number(fine, corner.site, ROTATION, value);
      }
    }
  }
}

fn smooth_item(rng: ptr<function, Rng>, level: Level, colour: u32, item: u32) {
  let site = site_of_colour(level, colour, item);
  if (site < level.sites) {
    let ahead = sites_ahead(level, site);
    let behind = sites_behind(level, site);
    var pull = conjugate(number_at(level, site, FIELD));
    for (var axis = 0u; axis < DIMENSION; axis++) {
      let from_behind = times(conjugate(number_at(level, behind[axis], BONDS + axis)), number_at(level, behind[axis], ROTATION));
      pull += bond_ahead(level, site, axis, ahead[axis]) + from_behind;
    }
    let own = vec3f(number_at(level, site, ROTATION), 0.0);
    set_number(level, site, ROTATION, normalize(next_spin(rng, own, vec3f(pull, 0.0), 0.0).xy));
  }
}
