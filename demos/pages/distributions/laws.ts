// Each law twice: as montegpu draws it, and as jStat, which shares no code with it, computes it.
import jStat from 'jstat';
import {
  beta,
  binomial,
  cauchy,
  type Distribution,
  exponential,
  gamma,
  logNormal,
  normal,
  poisson,
  studentT,
  weibull,
} from 'montegpu';
import { spaced } from '../../shared/numbers.js';
import { number, type Values } from '../../shell/fields.js';

export const PARAMETERS = {
  sd: number('Width', { least: 0.1, most: 2, step: 0.05 }, 0.5),
  rate: number('Rate', { least: 0.1, most: 5, step: 0.1 }, 1),
  shape: number('Shape', { least: 0.5, most: 20, step: 0.1 }, 3),
  a: number('a', { least: 0.5, most: 20, step: 0.1 }, 2),
  b: number('b', { least: 0.5, most: 20, step: 0.1 }, 5),
  freedom: number('Freedom', { least: 1, most: 30 }, 4),
  mean: number('Mean', { least: 0.5, most: 60, step: 0.5 }, 12),
  n: number('Trials', { least: 1, most: 100 }, 40),
  p: number('Chance', { least: 0.01, most: 0.99, step: 0.01 }, 0.3),
};
type Parameters = Values<typeof PARAMETERS>;

/** Equal bins from `low` on, and what the law says of them. */
export interface Bins {
  low: number;
  width: number;
  chances: number[];
  density: [x: number, density: number][];
  discrete: boolean;
}

export interface Law {
  label: string;
  parameters: readonly (keyof Parameters)[];
  distribution(values: Parameters): Distribution;
  bins(values: Parameters): Bins;
}

const BINS = 80;

/** The bins leave out a share `tail` at each open end. */
function continuous(
  { pdf, cdf, inv }: typeof jStat.normal,
  parameters: number[],
  { from = -Infinity, to = Infinity, tail = 5e-4 } = {},
): Bins {
  const low = Number.isFinite(from) ? from : inv(tail, ...parameters);
  const high = Number.isFinite(to) ? to : inv(1 - tail, ...parameters);
  const width = (high - low) / BINS;
  const below = spaced(low, high, BINS + 1).map((x) => cdf(x, ...parameters));
  return {
    low,
    width,
    chances: below.slice(1).map((chance, i) => chance - below[i]),
    // It stays off the ends, where a density may be infinite.
    density: spaced(low + width / 4, high - width / 4, 4 * BINS).map((x) => [x, pdf(x, ...parameters)]),
    discrete: false,
  };
}

function discrete({ pdf }: typeof jStat.poisson, parameters: number[], most: number): Bins {
  const density = spaced(0, most, most + 1)
    .map(Math.round)
    .map((k): [number, number] => [k, pdf(k, ...parameters)])
    .filter(([, chance]) => chance > 1e-5);
  return { low: density[0][0] - 0.5, width: 1, chances: density.map(([, chance]) => chance), density, discrete: true };
}

export const LAWS = {
  normal: {
    label: 'Normal',
    parameters: ['sd'],
    distribution: ({ sd }) => normal({ sd }),
    bins: ({ sd }) => continuous(jStat.normal, [0, sd], { tail: 3e-5 }),
  },
  'log-normal': {
    label: 'Log-normal',
    parameters: ['sd'],
    distribution: ({ sd }) => logNormal({ sigma: sd }),
    bins: ({ sd }) => continuous(jStat.lognormal, [0, sd], { from: 0, tail: 0.02 * sd ** 2 }),
  },
  exponential: {
    label: 'Exponential',
    parameters: ['rate'],
    distribution: ({ rate }) => exponential({ rate }),
    bins: ({ rate }) => continuous(jStat.exponential, [rate], { from: 0 }),
  },
  gamma: {
    label: 'Gamma',
    parameters: ['shape'],
    distribution: ({ shape }) => gamma({ shape }),
    bins: ({ shape }) => continuous(jStat.gamma, [shape, 1], { from: 0 }),
  },
  beta: {
    label: 'Beta',
    parameters: ['a', 'b'],
    distribution: ({ a, b }) => beta({ a, b }),
    bins: ({ a, b }) => continuous(jStat.beta, [a, b], { from: 0, to: 1 }),
  },
  weibull: {
    label: 'Weibull',
    parameters: ['shape'],
    distribution: ({ shape }) => weibull({ shape }),
    bins: ({ shape }) => continuous(jStat.weibull, [1, shape], { from: 0 }),
  },
  'student-t': {
    label: "Student's t",
    parameters: ['freedom'],
    distribution: ({ freedom }) => studentT({ freedom }),
    bins: ({ freedom }) => continuous(jStat.studentt, [freedom], { tail: 0.03 / freedom ** 2 }),
  },
  cauchy: {
    label: 'Cauchy',
    parameters: ['sd'],
    distribution: ({ sd }) => cauchy({ scale: sd }),
    bins: ({ sd }) => continuous(jStat.cauchy, [0, sd], { tail: 0.03 }),
  },
  poisson: {
    label: 'Poisson',
    parameters: ['mean'],
    distribution: ({ mean }) => poisson({ mean }),
    bins: ({ mean }) => discrete(jStat.poisson, [mean], 120),
  },
  binomial: {
    label: 'Binomial',
    parameters: ['n', 'p'],
    distribution: ({ n, p }) => binomial({ n, p }),
    bins: ({ n, p }) => discrete(jStat.binomial, [n, p], n),
  },
} satisfies Record<string, Law>;
