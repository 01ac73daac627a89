// Finds out what the rescue has removed. Copies of the stranded chains get a warm-up of their own, whose metric suits them.
// They then reach the bulk, or a mode whose weight their metric shows. No estimate uses them.
import { type Finding, roundedUp } from '../analysis/findings.js';
import { medianOf } from '../analysis/quantiles.js';
import { MonteGpuError } from '../base/errors.js';
import { tabulate } from '../base/tabulate.js';
import { Placement } from '../generators/placement.js';
import { withScope } from '../gpu/scope.js';
import { ProgramEnsemble } from '../runner/program-ensemble.js';
import { showPoint } from './bounds.js';
import type { DensityOptions, DensityPlan } from './density-options.js';
import type { Metric } from './metric.js';
import { type DensitySampler, densitySampler } from './sampler.js';
import { type ChainStates, Word } from './states.js';

const SCOUTS = 64;
/** Scouts that are stranded in their turn are followed too, up to this many rounds in all. */
const ROUNDS = 3;
/** A mode is reported from this weight on, relative to the bulk. */
const REAL_WEIGHT = 1e-3;
/** A scout is elsewhere if its distance from every chain is this many times that between two chains. */
const APART = 4;

/** Tells whether a point lies apart from all of `chains`. */
function isApartFrom(chains: ChainStates, metric: Metric): (point: Float32Array) => boolean {
  const whitened = (point: Float32Array): Float64Array => {
    const copy = Float64Array.from(point);
    metric.whiten(copy);
    return copy;
  };
  const distance = (a: Float64Array, b: Float64Array): number => Math.hypot(...a.map((value, i) => value - b[i]));
  const points = tabulate(Math.min(chains.count, 4 * SCOUTS), (chain) => whitened(chains.point(chain)));
  const typical = medianOf(
    points.map((point, i) => distance(point, points[(i + (points.length >> 1)) % points.length])),
  );
  return (point) => {
    const own = whitened(point);
    return points.every((other) => distance(own, other) > APART * Math.max(1, typical));
  };
}

/** `states` are the last ones of the chains that `main` has sampled. */
export async function scoutFindings(
  device: GPUDevice,
  plan: DensityPlan,
  { generator, signal }: DensityOptions,
  main: DensitySampler,
  states: ChainStates,
): Promise<Finding[]> {
  const { replicas, warmup, stepsPerSweep } = plan.inputs;
  const rescued = main.warmup.rescue.count;
  if (rescued === 0) return [];
  const finding = (what: string, remedy: string): Finding[] => [
    {
      code: 'rescued',
      problem: `the warm-up moved ${rescued} of ${replicas} chains ${what}`,
      remedy,
      evidence: { rescued },
    },
  ];
  const isApart = isApartFrom(states, main.metric);
  const logMass = medianOf(states.column(Word.logDensity)) + main.metric.logVolume;
  const placement = new Placement({ generator, seed: 0, streams: SCOUTS });

  for (let [round, last] = [0, main]; round < ROUNDS && last.warmup.rescue.count > 0; round++) {
    const origins = last.warmup.rescue.sampled;
    last = densitySampler(plan, { replicas: SCOUTS, steps: warmup * stepsPerSweep, origins }, last.metric);
    const program = { ...last.program, stepsPerSweep };
    let scouts: ChainStates;
    try {
      scouts = last.warmup.statesOf(
        await withScope(device, async (scope) => {
          const ensemble = scope.own(await ProgramEnsemble.open(device, program, { placement, tuning: true, signal }));
          await ensemble.enqueue({ first: warmup, every: 0, count: 1 });
          return ensemble.readStates(SCOUTS);
        }),
      );
    } catch (error) {
      if (!(error instanceof MonteGpuError && error.code === 'bad-input')) throw error;
      return finding('that could not be followed', error.message);
    }
    const densities = scouts.column(Word.logDensity);
    const apart = Array.from(densities.keys()).filter((scout) => isApart(scouts.point(scout)));
    if (apart.length === 0) continue;
    const middle = apart.sort((a, b) => densities[a] - densities[b])[Math.floor(0.75 * apart.length)];
    const share = 1 / (1 + Math.exp(logMass - densities[middle] - last.metric.logVolume));
    if (share > REAL_WEIGHT) {
      const mode = `another mode, near ${showPoint(scouts.point(middle), plan.axes)}`;
      const what = `away from ${mode}, with real weight (very roughly ${Number((100 * share).toPrecision(1))}%) that the results lack`;
      return finding(what, 'start a run there alone, or weigh the modes by nested sampling');
    }
    if (last.warmup.rescue.climbing && apart.length > SCOUTS / 2)
      return finding(
        'that were still climbing, perhaps to another mode',
        `warm up for at least ${roundedUp(4 * warmup)} sweeps`,
      );
  }
  return [];
}
