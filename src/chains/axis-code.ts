// The functions of shaders/chains that depend on the bounds and on the user's type of point.
import type { Axis } from './bounds.js';
import type { DensityPlan } from './density-options.js';

export const CHAIN_PARAMETER = 'chain: ptr<function, RngChain>';

/** Up to this many observables are recorded one by one, so that they stay in registers. */
const MAX_WRITTEN = 64;

/** Statements for each axis `i`: one loop for each run of axes of one kind if `rolled`, and otherwise written out. */
function overAxes(axes: Axis[], rolled: boolean, body: (axis: Axis) => string): string {
  if (!rolled) return axes.map((axis, i) => `{ const i = ${i}u; ${body(axis)} }`).join('\n');
  const starts = axes.flatMap(({ kind }, i) => (kind === axes[i - 1]?.kind ? [] : i));
  const loop = (from: number, run: number): string =>
    `for (var i = ${from}u; i < rng_density_end(${starts[run + 1] ?? axes.length}); i++) { ${body(axes[from])} }`;
  return starts.map(loop).join('\n');
}

/** The user's point `name` as an array. */
export function asArray({ user, pointType, axes }: DensityPlan, name: string): string {
  if (pointType.startsWith('array')) return name;
  const struct = user.declarations.find((declaration) => declaration.name === pointType)?.text;
  const members = Array.from(struct?.matchAll(/(\w+)\s*:/g) ?? [], ([, member]) => `.${member}`);
  const rows = Number(/^mat\dx(\d)/.exec(pointType)?.[1]);
  const selectors = axes.map(
    (_, i) => members[i] ?? (pointType === 'f32' ? '' : rows ? `[${Math.floor(i / rows)}][${i % rows}]` : `[${i}]`),
  );
  return `array(${selectors.map((selector) => name + selector)})`;
}

/** What shaders/chains/axes.wgsl expects, and `rng_density_point`, which gives the array `source` as the user's type. */
export function pointLines({ axes, pointType }: DensityPlan, source: string, rolled: boolean): string[] {
  const point = pointType.startsWith('array') ? source : `RngPoint(${axes.map((_, i) => `${source}[${i}]`)})`;
  return [
    `const RNG_DIMENSION = ${axes.length};`,
    `const RNG_DENSITY_ROLLED = ${rolled};`,
    `alias RngPoint = ${pointType};`,
    `fn rng_density_point() -> RngPoint { return ${point}; }`,
  ];
}

/** The linker drops the functions that an update does not call. */
export function densityLines(
  plan: DensityPlan,
  { rolled, columns }: { rolled: boolean; columns: readonly string[] },
): string[] {
  const { axes, observed } = plan;
  const { length: count } = plan.inputs.observables;
  const anyBounded = axes.some(({ bounded }) => bounded);
  const trial = 'rng_density_trial';
  const source = anyBounded ? 'rng_density_mapped' : trial;
  const map = ({ kind }: Axis): string => `let map = rng_map_${kind}(${trial}[i], i);`;
  const mapping = overAxes(axes, rolled, (axis) =>
    axis.bounded ? `${map(axis)} ${source}[i] = map.x; sum += map.log_jacobian;` : `${source}[i] = ${trial}[i];`,
  );
  const unmapping = overAxes(axes, rolled, ({ bounded, kind }) =>
    bounded ? `${trial}[i] = rng_start_${kind === 'between' ? kind : 'beyond'}(${trial}[i]);` : '',
  );
  const chainRule = overAxes(axes, rolled, (axis) =>
    axis.bounded
      ? `${map(axis)} rng_density_slopes[i] = slopes[i] * map.slope + map.log_jacobian_slope;`
      : 'rng_density_slopes[i] = slopes[i];',
  );
  const record = (column: number | string, value: string): string => `rng_chain_record(row, ${column}, ${value});`;
  return [
    ...pointLines(plan, source, rolled),
    `fn rng_density_map() -> f32 { var sum = 0.0; ${anyBounded ? mapping : ''} return sum; }`,
    `fn rng_density_unmap() { ${anyBounded ? unmapping : ''} }`,
    'fn rng_density_gradient() { _ = rng_density_map();',
    `let given = gradient(rng_density_point()); var slopes = ${asArray(plan, 'given')}; ${chainRule} }`,
    `fn rng_chain_write(${CHAIN_PARAMETER}, row: u32) {`,
    `${overAxes(axes, rolled, () => `${trial}[i] = rng_density_x[i];`)} _ = rng_density_map(); ${observed?.call ?? ''}`,
    count > MAX_WRITTEN
      ? `${observed ? 'var values = rng_observed;' : ''} for (var i = 0u; i < ${count} + rng_chain_work.zero; i++) { ${record('i', `${observed ? 'values' : source}[i]`)} }`
      : (observed?.values ?? axes.map((_, i) => `${source}[${i}]`)).map((value, i) => record(i, value)).join(' '),
    `${columns.map((name, i) => record(count + i, `rng_density_${name}(chain)`)).join(' ')} }`,
  ];
}
