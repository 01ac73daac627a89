// The functions of shaders/chains that go through the axes. They are written out, so that points stay in registers.
import { tabulate } from '../base/tabulate.js';
import { RNG_PARAMETER } from '../user-code/user-code.js';
import type { DensityPlan } from './density-options.js';

export const COORDINATES_TYPE = 'RngDensityCoordinates';

/** Statements that draw `count` words, and the expression for each. */
export const drawnWords = (count: number): [statements: string, word: (i: number) => string] => [
  tabulate(Math.ceil(count / 4), (i) => `let words${i} = rng_bits4(rng);`).join(' '),
  (i) => `words${i >> 2}[${i & 3}]`,
];

/** For each axis, what selects it from a value of the user's type of point. */
export function selectorsOf({ user, pointType, axes }: DensityPlan): string[] {
  const struct = user.declarations.find(({ name }) => name === pointType)?.text;
  const members = Array.from(struct?.matchAll(/(\w+)\s*:/g) ?? [], ([, name]) => `.${name}`);
  const rows = Number(/^mat\dx(\d)/.exec(pointType)?.[1]);
  return axes.map(
    (_, i) => members[i] ?? (pointType === 'f32' ? '' : rows ? `[${Math.floor(i / rows)}][${i % rows}]` : `[${i}]`),
  );
}

export const pointLines = ({ axes, pointType }: DensityPlan): string[] => [
  `const RNG_DIMENSION = ${axes.length};`,
  `alias RngPoint = ${pointType};`,
];

/** `columns` are the update's own. The linker drops the functions that it does not call. */
export function densityLines(plan: DensityPlan, inQuads: boolean, columns: readonly string[]): string[] {
  const { axes, observed } = plan;
  const each = (item: (axis: number) => string): string[] => tabulate(axes.length, item);
  const coordinates = (item: (axis: number) => string): string => {
    const quad = (first: number): string =>
      tabulate(4, (i) => (first + i < axes.length ? item(first + i) : '0')).join();
    return `array(${inQuads ? tabulate(Math.ceil(axes.length / 4), (i) => `vec4f(${quad(4 * i)})`) : each(item)})`;
  };
  const u = (i: number): string => (inQuads ? `x[${i >> 2}][${i & 3}]` : `x[${i}]`);
  const maps = axes
    .map(({ bounded, kind }, i) => (bounded ? `let map${i} = rng_map_${kind}(${u(i)}, ${i}u);` : ''))
    .join('');
  const point = each((i) => (axes[i].bounded ? `map${i}.x` : u(i)));
  const logJacobians = axes.map(({ bounded }, i) => (bounded ? `sum += map${i}.log_jacobian;` : '')).join('');
  const [draws, word] = drawnWords(axes.length + 1);
  const scattered = (i: number): string => {
    const inverse = { free: '', above: 'rng_start_beyond', below: 'rng_start_beyond', between: 'rng_start_between' };
    return `${inverse[axes[i].kind]}(rng_density_start[${i}].x + rng_density_start[${i}].y * rng_to_open_uniform(${word(i)}))`;
  };
  const selectors = selectorsOf(plan);
  const slope = (i: number): string =>
    `slopes${selectors[i]}${axes[i].bounded ? ` * map${i}.slope + map${i}.log_jacobian_slope` : ''}`;
  // This sum is finite exactly if all its terms are.
  const sizes = each((i) => `size += abs(${u(i)}) * 0x1p-8;`).join(' ');
  const x = `x: ${COORDINATES_TYPE}`;
  return [
    ...pointLines(plan),
    `fn rng_density_point(${x}) -> RngPoint { ${maps} return RngPoint(${point}); }`,
    `fn rng_density_log_jacobian(${x}) -> f32 { ${maps} var sum = 0.0; ${logJacobians} return sum; }`,
    `fn rng_density_all_finite(${x}) -> bool { var size = 0.0; ${sizes} return rng_chain_finite(size); }`,
    `fn rng_density_scatter(${RNG_PARAMETER}) -> ${COORDINATES_TYPE} { ${draws} return ${coordinates(scattered)}; }`,
    `fn rng_density_gradient(${x}) -> ${COORDINATES_TYPE} { ${maps}`,
    `let slopes = gradient(RngPoint(${point})); return ${coordinates(slope)}; }`,
    `fn rng_density_momentum(${RNG_PARAMETER}) -> ${COORDINATES_TYPE} {`,
    ...tabulate(Math.ceil(axes.length / 4), (i) => `let normals${i} = rng_normal4(rng);`),
    `return ${coordinates((i) => `normals${i >> 2}[${i & 3}]`)}; }`,
    `fn rng_chain_observe(chain: ptr<function, RngChain>) -> array<f32, RNG_CHAIN_COLUMNS> { let x = (*chain).x;`,
    observed ? `let rng_point = rng_density_point(x); ${observed.call}` : maps,
    `return array(${observed?.values ?? point}, ${columns.map((name) => `rng_density_${name}(chain)`)}); }`,
  ];
}
