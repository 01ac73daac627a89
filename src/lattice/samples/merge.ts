// One disorder average from a run, or from several runs of different samples.
import type { Finding } from '../../analysis/findings.js';
import { concerning, warningsOf } from '../../analysis/findings.js';
import { refuse } from '../../base/checks.js';
import { valuesOf } from '../../base/options.js';
import type { RunInputs } from '../../runner/options.js';
import { byName, type RunResult } from '../../runner/result.js';
import { GEOMETRY_TABLE, latticeLayoutOf } from '../geometry/options.js';
import { waveMomentumOf } from '../geometry/site-graph.js';
import type { Average, Point } from '../point.js';
import { familyFindings } from '../population/families.js';
import type { PopulationOptions } from '../population/options.js';
import { type RoundTrips, roundTripsOf } from '../round-trips.js';
import type { LatticeSettings } from '../settings.js';
import { checkModel } from '../spins/model.js';
import { parseModel } from '../spins/registry.js';
import { averagePoint } from './average.js';
import { FEW_SAMPLES } from './equilibrium.js';
import type { SampleMoments } from './jackknife.js';

/** The points from the moments at each beta. Those have the magnetization only if its mean can be other than 0. */
export function averagePoints(
  settings: LatticeSettings & PopulationOptions,
  moments: readonly SampleMoments[],
  findings: Finding[],
): Point<Average>[] {
  const model = checkModel('model', parseModel(settings.model));
  const { graph } = settings;
  const structure = graph ? undefined : latticeLayoutOf(valuesOf(GEOMETRY_TABLE, settings), model).structure();
  const sites = graph?.vertices ?? (structure?.sites as number);
  const [{ length }, inField] = [moments[0].energy, 'magnetization' in moments[0]];
  const waveMomentum = structure && !inField ? waveMomentumOf(structure.frame) : undefined;
  if (length < FEW_SAMPLES) {
    const problem = `${length} samples are too few for their scatter to give the errors, or to show a lack of equilibrium`;
    findings.push({ code: 'few-samples', problem, remedy: `take at least ${FEW_SAMPLES}, and hundreds for a glass` });
  }
  return settings.beta.map((beta, i) => {
    if (settings.population)
      findings.push(...concerning(familyFindings(moments[i].families, settings), { at: ['beta', beta] }));
    return averagePoint({ model, sites, waveMomentum, beta, inField }, moments[i], findings);
  });
}

/** The outcome of `simulate` with `samples`. */
export interface DisorderAverage extends RunResult<LatticeSettings & RunInputs & PopulationOptions> {
  points: Point<Average>[];
  /** With `tempering`. */
  roundTrips?: RoundTrips;
  /** With `population`: its steps in beta. A merged average has those of its first run. */
  steps?: number;
  /** If it was merged from runs with gaps between them: the first sample and the number of samples of each range. */
  ranges?: [firstSample: number, samples: number][];
}

/** The inputs in which runs of different samples may differ. */
const OWN_INPUTS = ['samples', 'firstSample', 'seed', 'firstStream', 'streams', 'wantedStreams', 'replicas', 'beta'];

const withPlainTempering = (update: string): string =>
  update.replaceAll(/tempering:betas=\d+(,?)/g, (_, more) => (more ? 'tempering:' : 'tempering'));

/**
 * The average over all the samples of several runs, in the order of their numbers. The runs must have the same model,
 * lattice, betas, updates and lengths, and no sample in common. Give each its own seed or streams.
 */
export function mergeSamples(runs: readonly DisorderAverage[]): DisorderAverage {
  if (!Array.isArray(runs as unknown) || runs.length === 0 || !runs.every((run) => run?.points?.[0]?.samples?.moments))
    refuse('the runs of mergeSamples', 'a list of results of simulate with the option samples', runs);
  const firstOf = ({ inputs }: DisorderAverage): number =>
    inputs.firstSample ?? checkModel('model', parseModel(inputs.model)).sample ?? 0;
  const [first, ...later] = [...runs].sort((a, b) => firstOf(a) - firstOf(b));
  const betasOf = ({ points }: DisorderAverage): number[] => points.map(({ beta }) => beta);
  for (const run of later) {
    for (const name of Object.keys({ ...first.inputs, ...run.inputs }).filter((key) => !OWN_INPUTS.includes(key))) {
      // A run may have been given the betas that another one placed.
      const [wanted, found] = [first, run].map(({ inputs }) =>
        JSON.stringify(name === 'update' ? withPlainTempering(inputs.update) : Reflect.get(inputs, name)),
      );
      if (found !== wanted) refuse(`${name} of each run`, `the same, ${wanted}`, Reflect.get(run.inputs, name));
    }
    if (String(betasOf(run)) !== String(betasOf(first))) {
      const placed = run.inputs.update !== withPlainTempering(run.inputs.update);
      const advice = placed ? '; let one run place them, and give them to the others with plain tempering' : '';
      refuse('beta of each run', `the same, ${JSON.stringify(betasOf(first))}${advice}`, betasOf(run));
    }
  }
  const pieces = runs.flatMap((run) => {
    let end = 0;
    const own = run.ranges ?? [[firstOf(run), run.inputs.samples as number]];
    return own.map(([firstSample, count]) => ({ run, firstSample, count, at: (end += count) - count }));
  });
  const ranges: [number, number][] = [];
  let [end, samples] = [-1, 0];
  for (const { firstSample, count } of pieces.sort((a, b) => a.firstSample - b.firstSample)) {
    if (firstSample < end)
      refuse('firstSample of a run', `at least ${end}, so that no sample counts twice`, firstSample);
    if (firstSample === end) ranges[ranges.length - 1][1] += count;
    else ranges.push([firstSample, count]);
    [end, samples] = [firstSample + count, samples + count];
  }
  const joined = (valuesOf: (run: DisorderAverage) => readonly number[] | undefined): number[] =>
    pieces.flatMap(({ run, at, count }) => valuesOf(run)?.slice(at, at + count) ?? []);
  const moments = first.points.map(({ samples }, i) => {
    const names = Object.keys(samples?.moments ?? {});
    return byName(names, (n) => joined(({ points }) => points[i].samples?.moments[names[n]]));
  });
  const findings: Finding[] = [];
  const inputs = { ...first.inputs, samples };
  const points = averagePoints({ ...inputs, beta: betasOf(first) }, moments, findings);
  const trips = joined(({ roundTrips }) => roundTrips?.samples);
  const roundTrips = first.roundTrips && roundTripsOf(trips, { ...inputs, samples: trips.length }, findings);
  const merged = { ...first, points, ...(roundTrips && { roundTrips }), inputs, warnings: warningsOf(findings) };
  delete merged.ranges;
  return ranges.length > 1 ? { ...merged, ranges } : merged;
}
