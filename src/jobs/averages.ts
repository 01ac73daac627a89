// Disorder averages whose samples are spread over tasks: which tasks belong together, and their one average.
import { groupBy } from '../analysis/findings.js';
import { type DisorderAverage, mergeSamples } from '../lattice/samples/merge.js';
import { byName } from '../runner/result.js';
import { identityOf } from './files.js';
import type { Outcome, ResultPoint, SeriesArray, TaskPlan } from './kind.js';

/** The arrays of a task that hold each sample's numbers by point, sample and column, and where a point has those. */
const ARRAYS = { samples: 'results', moments: 'moments' } as const;

type ArrayName = keyof typeof ARRAYS;

/** The outcome of a task with `samples`. */
export interface SampleOutcome extends Outcome {
  /** What the last axis of each array holds. */
  columns: Record<ArrayName, string[]>;
}

const withoutSamples = (points: DisorderAverage['points']): ResultPoint[] =>
  points.map((point) => ({ ...point, samples: undefined }) as unknown as ResultPoint);

/** Moves each sample's numbers to arrays, since there may be too many for JSON. */
export function samplesApart(result: DisorderAverage): SampleOutcome {
  const { points, inputs } = result;
  const names = Object.keys(ARRAYS) as ArrayName[];
  const columns = byName(names, (i) => Object.keys(points[0].samples?.[ARRAYS[names[i]]] ?? {}));
  const series = names.map((name): SeriesArray => {
    const [count, width] = [inputs.samples as number, columns[name].length];
    const values = new Float64Array(points.length * count * width).fill(NaN);
    points.forEach(({ samples }, point) =>
      columns[name].forEach((column, at) =>
        samples?.[ARRAYS[name]][column]?.forEach(
          (value, sample) => (values[(point * count + sample) * width + at] = value),
        ),
      ),
    );
    return { name, shape: [points.length, count, width], values };
  });
  return { ...result, points: withoutSamples(points), columns, series };
}

function withMoments({ series, columns, ...result }: SampleOutcome): DisorderAverage {
  const { shape, values } = series.find(({ name }) => name === 'moments') as SeriesArray;
  const [, length, width] = shape;
  const points = result.points.map((point, i) => {
    const moments = byName(columns.moments, (at) =>
      Array.from({ length }, (_, sample) => values[(i * length + sample) * width + at]),
    );
    return { ...point, samples: { results: {}, moments } };
  });
  return { ...result, points } as unknown as DisorderAverage;
}

export type MergedSamples = Pick<Outcome, 'inputs' | 'points' | 'warnings'> & Pick<DisorderAverage, 'roundTrips'>;

/** The average over the samples of these tasks. */
export function averageOf(outcomes: readonly SampleOutcome[]): MergedSamples {
  const runs = outcomes.map(withMoments);
  const { inputs, points, roundTrips, warnings } = mergeSamples(runs);
  // What a task's own samples showed gives way to what all of them show. Its other doubts stay.
  const others = runs.flatMap((run) => {
    const ofSamples = run.warnings.length > 0 ? mergeSamples([run]).warnings : [];
    return run.warnings.filter((warning) => !ofSamples.includes(warning));
  });
  const own = withoutSamples(points).map((point, i) => ({ ...point, temperature: outcomes[0].points[i].temperature }));
  return { inputs, points: own, roundTrips, warnings: [...new Set([...warnings, ...others])] };
}

interface Part extends Pick<TaskPlan, 'settings' | 'firstSample'> {
  task: number;
  label?: string;
  repeat: number;
}

/** Why tasks, in the order of their samples, cannot be merged. */
function obstacleIn(group: readonly Required<Part>[]): string | undefined {
  if (/tempering:betas=/.test(group[0].settings.update as string)) {
    const problem = `tasks ${group[0].task} and ${group[1].task} each place their own betas, so they are not merged into one average`;
    return `${problem}; let one run place them, and list those with plain tempering`;
  }
  const at = group.findIndex(
    ({ firstSample, settings }, i) => firstSample + (settings.samples as number) > group[i + 1]?.firstSample,
  );
  if (at < 0) return undefined;
  const problem = `tasks ${group[at].task} and ${group[at + 1].task} both have sample ${group[at + 1].firstSample}, so they are not merged into one average`;
  return `${problem}; let firstSample step by ${group[at].settings.samples}`;
}

/** The numbers of the tasks of each average, in the order of their samples, and what may not be as the user thinks. */
export function planAverages(tasks: readonly Part[]): { averages: number[][]; warnings: string[] } {
  const [averages, warnings]: [number[][], string[]] = [[], []];
  const disordered = tasks.filter(({ firstSample }) => firstSample !== undefined) as Required<Part>[];
  const alike = groupBy(
    disordered.filter(({ settings }) => settings.samples),
    ({ settings, label, repeat }) => [
      identityOf({ ...settings, samples: undefined, firstSample: undefined }),
      label,
      repeat,
    ],
  );
  for (const group of alike) {
    group.sort((a, b) => a.firstSample - b.firstSample);
    if (group[0].firstSample === group[group.length - 1].firstSample) continue;
    const obstacle = obstacleIn(group);
    if (!obstacle) averages.push(group.map(({ task }) => task));
    else if (warnings.length === 0) warnings.push(obstacle);
  }

  const copies = groupBy(disordered, ({ settings, label }) => [identityOf({ ...settings, seed: undefined }), label]);
  const repeated = copies.find(({ length }) => length > 1);
  // Whoever varies the sample too knows that nothing else does.
  if (repeated && new Set(disordered.map(({ firstSample }) => firstSample)).size === 1) {
    const count = repeated.length * ((repeated[0].settings.samples as number | undefined) ?? 1);
    const problem =
      'repeats and seeds change only the thermal noise, and not the disorder, so their scatter is no disorder average';
    warnings.push(`${problem}; for that, give "samples: ${count}" in their place`);
  }
  return { averages, warnings };
}
