// Compares a user's gradient with differences of the log-density. In f32 no one spacing suits every density, so several
// are tried, and the gradient is blamed only where the differences agree with each other.
import probe from '../../shaders/chains/probe.wgsl';
import { tabulate } from '../base/tabulate.js';
import { Placement } from '../generators/placement.js';
import { withScope } from '../gpu/scope.js';
import { ProgramEnsemble } from '../runner/program-ensemble.js';
import { asArray, pointLines } from './axis-code.js';
import { showPoint } from './bounds.js';
import type { DensityPlan } from './density-options.js';

export const PROBED_POINTS = 8;
/** The offsets from a point, in widths: none, and then pairs that shrink by 4. */
const OFFSETS = [0, ...tabulate(10, (i) => (i & 1 ? 1 : -1) * 4 ** -(i >> 1))];
const TOLERANCE = 0.02;
/** The relative rounding of a log-density that is a long sum. */
const ROUNDING = 2 ** -20;

/** One `RngChain` of shaders/chains/probe.wgsl. */
interface Probed {
  x: number;
  value: number;
  slope: number;
}

/** The slope that differences give, if it contradicts the gradient. `line` has a probe for each offset. */
function contradiction([centre, ...line]: Probed[]): number | undefined {
  const isPossible = ({ value }: Probed): boolean => value > -1e38 && value < Infinity;
  if (!isPossible(centre)) return undefined;
  const differences = tabulate(line.length / 2, (i) => line.slice(2 * i, 2 * i + 2))
    .filter(([low, high]) => isPossible(low) && isPossible(high) && low.x < high.x)
    .map(([low, high]) => ({
      slope: (high.value - low.value) / (high.x - low.x),
      noise: (ROUNDING * (Math.abs(low.value) + Math.abs(high.value))) / (high.x - low.x),
      bend: Math.abs(low.slope + high.slope - 2 * centre.slope),
    }));
  if (!Number.isFinite(centre.slope)) return differences.find(({ slope }) => Math.abs(slope) < 1e30)?.slope;
  const gapOf = (slope: number): number => Math.abs(slope - centre.slope);
  if (differences.some(({ slope }) => gapOf(slope) <= TOLERANCE * Math.abs(slope))) return undefined;
  return differences.find(
    ({ slope, noise, bend }, i) =>
      i > 0 && Math.abs(slope - differences[i - 1].slope) + noise + bend < gapOf(slope) / 4,
  )?.slope;
}

/** Evenly spread points of the start, in the chains' coordinates. */
export const pointsInStart = ({ axes }: DensityPlan): number[][] =>
  tabulate(PROBED_POINTS, (point) =>
    axes.map((axis, i) => {
      const share = 0.05 + 0.9 * (((point + 1) * Math.sqrt(i + 1.7) * 0.618034) % 1);
      return axis.fromUser(axis.start[0] + share * (axis.start[1] - axis.start[0]));
    }),
  );

/** Says how the gradient is wrong, if it is so at two of `points`. Those and `widths` are in the chains' coordinates. */
export async function gradientProblem(
  device: GPUDevice,
  plan: DensityPlan,
  points: ArrayLike<number>[],
  widths: number[],
): Promise<string | undefined> {
  const { user, axes } = plan;
  const lines = [
    ...pointLines(plan, 'rng_density_trial', true),
    `const RNG_PROBE_OFFSETS = ${OFFSETS.length}u;`,
    `fn rng_probe_element(x: RngPoint, axis: u32) -> f32 { var elements = ${asArray(plan, 'x')}; return elements[axis]; }`,
  ];
  const places = Float32Array.from(
    points.flatMap((point) =>
      axes.flatMap((axis, i) => OFFSETS.map((offset) => axis.toUser(point[i] + offset * widths[i]))),
    ),
  );
  const shared = user.program(lines, [probe]);
  const cost = { loops: axes.length };
  const program = {
    ...shared,
    columns: [],
    stateBytes: 12,
    costs: { start: cost, step: cost, observe: cost },
    resources: { ...shared.resources, rng_probe_places: places },
  };
  const placement = new Placement({ seed: 0, streams: places.length });
  const floats = await withScope(device, async (scope) => {
    const ensemble = scope.own(await ProgramEnsemble.open(device, program, { placement }));
    return new Float32Array(await ensemble.readStates(places.length));
  });
  const lineOf = (point: number, axis: number): Probed[] =>
    OFFSETS.map((_, i) => {
      const [x, value, slope] = floats.subarray(3 * ((point * axes.length + axis) * OFFSETS.length + i));
      return { x, value, slope };
    });
  for (const axis of axes.keys()) {
    const wrong = points.flatMap((_, point) => {
      const slope = contradiction(lineOf(point, axis));
      return slope === undefined ? [] : { point, slope };
    });
    if (wrong.length < Math.min(2, points.length)) continue;
    const [{ point, slope }] = wrong;
    const [given, found] = [lineOf(point, axis)[0].slope, slope].map((value) => Number(value.toPrecision(4)));
    return `gradient gives ${given} along axis ${axis}, where differences of log_density give ${found}, at ${showPoint(points[point], axes)}`;
  }
  return undefined;
}
