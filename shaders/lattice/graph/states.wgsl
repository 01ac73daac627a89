// @needs ./rows.wgsl ./chance.wgsl ./local-field.wgsl
// @expects HUB_SHIFT ROW_SHIFT STATES STATES_AT
// The logarithms of the weights of discrete states, in integers. Each beta has its own unit, which makes the largest about
// 2^28. Hubs have rules of their own, so that their large sums do not coarsen the unit of the other places.

// For each beta: the factors on pairs and on a site's field, the shift from the unit to a cost, whether the couplings
// are weak, and then what each state adds through the uniform field and its own energy.
@group(0) @binding(11) var<storage, read> state_rules: array<i32>;

// Rounding can leave this much of a gain that is 0 in truth.
const ROUNDING = 8;

struct StateRule {
  bond: i32,
  field: i32,
  shift: u32,
  at: u32,
}

fn state_rule(group: u32) -> StateRule {
  let at = group / GROUPS_PER_BETA * (4u + STATES);
  return StateRule(state_rules[at], state_rules[at + 1u], u32(state_rules[at + 2u]), at);
}

fn is_weak(rule: StateRule) -> bool {
  return state_rules[rule.at + 3u] != 0;
}

// The model's tables have, for each state: its alignment and its own energy out of 2^30, and its vector out of 2^20.
fn state_table(column: u32, states: vec4u) -> vec4i {
  let at = STATES_AT + 4u * states + column;
  return bitcast<vec4i>(vec4u(graph[at.x], graph[at.y], graph[at.z], graph[at.w]));
}

// A site's field times the alignment of each state, in half the unit of the field.
fn field_terms(field: i32, states: vec4u) -> vec4i {
  return fixed_products(state_table(0u, states), field);
}

fn pair_logs(rule: StateRule, pairs: vec4i) -> vec4i {
  return fixed_products(pairs * (1i << select(ROW_SHIFT, HUB_SHIFT, AT_HUBS)), rule.bond);
}

fn site_logs(rule: StateRule, field: i32, states: vec4u) -> vec4i {
  let at = rule.at + 4u + states;
  var logs = vec4i(state_rules[at.x], state_rules[at.y], state_rules[at.z], state_rules[at.w]);
  if (SITE_FIELDS) {
    logs += fixed_products(field_terms(field, states) * 128, rule.field);
  }
  return logs;
}

// The factors by which these losses, or gains of the same size, change the weight.
fn factors_for(rule: StateRule, losses: vec4i) -> vec4u {
  return factors_of(costs_of(vec4u(select(abs(losses), vec4i(), abs(losses) <= vec4i(ROUNDING))), rule.shift));
}

// The flips of two-state spins that follow Glauber's rule under Metropolis; see `ergodicChance` in src/lattice/local/chances.ts.
fn are_free(pairs: vec4i, gains: vec4i) -> vec4<bool> {
  return (pairs == vec4i()) | (abs(gains) <= vec4i(ROUNDING));
}
