// Quenched disorder. The host draws each sample from Philox under keys of its own, so a sample depends only on its
// number: not on the seed, the generator or the other samples of a run.
import { checkNumber, checkOptions } from '../../base/checks.js';
import { fromSpec, toSpec } from '../../base/spec.js';
import { philox } from '../../generators/philox.js';
import { entropyOf } from '../../generators/seed.js';
import type { Structure } from './structure.js';

/** A source of uniform 32-bit words. */
export type WordSource = () => number;

export function sourceFor(purpose: string): WordSource {
  const cpu = philox().seed(entropyOf(purpose));
  return () => cpu.next();
}

/** The law of random couplings or fields. */
export interface DisorderLaw {
  readonly name: string;
  /** No value is larger in size. */
  readonly bound: number;
  /** Whether every value is `bound` or its negative. */
  readonly signsOnly?: boolean;
  /** For a normal law about 0: its variance. */
  readonly variance?: number;
  draw(next: WordSource): number;
}

const SIZES = { above: 0, max: 1e6 };

export function bimodal(options: { size?: number; negative?: number }): DisorderLaw {
  checkOptions('bimodal', options, ['size', 'negative']);
  const size = checkNumber('size of bimodal', options.size ?? 1, SIZES);
  const negative = checkNumber('negative of bimodal', options.negative ?? 0.5, { min: 0, max: 1 });
  return {
    name: toSpec('bimodal', { size, negative }),
    bound: size,
    signsOnly: true,
    draw: (next) => (next() < negative * 2 ** 32 ? -size : size),
  };
}

function normalLaw(options: { mean?: number; sigma?: number }): DisorderLaw {
  checkOptions('gaussian', options, ['mean', 'sigma']);
  const mean = checkNumber('mean of gaussian', options.mean ?? 0, { min: -SIZES.max, max: SIZES.max });
  const sigma = checkNumber('sigma of gaussian', options.sigma ?? 1, SIZES);
  const radius = (word: number): number => Math.sqrt(-2 * Math.log((word + 0.5) / 2 ** 32));
  return {
    name: toSpec('gaussian', { mean, sigma }),
    bound: Math.abs(mean) + sigma * radius(0),
    variance: mean === 0 ? sigma ** 2 : undefined,
    draw: (next) => mean + sigma * radius(next()) * Math.cos((2 * Math.PI * next()) / 2 ** 32),
  };
}

export const LAW_USAGE = 'gaussian:mean=0,sigma=1 or bimodal:size=1,negative=0.5';

export const parseLaw = (spec: string): DisorderLaw =>
  fromSpec('the law of the disorder', { gaussian: normalLaw, bimodal }, spec);

export interface Disorder {
  /** A factor on each coupling, and a term of each site's field. */
  readonly bonds?: DisorderLaw;
  readonly fields?: DisorderLaw;
  /** The chances that a site, and that a bond, is missing. */
  readonly siteDilution: number;
  readonly bondDilution: number;
  readonly firstSample: number;
  readonly samples: number;
}

export const isDisordered = ({ bonds, fields, siteDilution, bondDilution }: Disorder): boolean =>
  Boolean(bonds ?? fields) || siteDilution > 0 || bondDilution > 0;

/** Whether samples differ in more than the signs of their bonds. */
export const differsInSize = (disorder: Disorder): boolean =>
  isDisordered({ ...disorder, bonds: disorder.bonds?.signsOnly ? undefined : disorder.bonds });

export interface Sample {
  /** For each of the structure's `bondSlots`. The bonds of a vacant site must be dropped too. */
  factors?: Float64Array;
  fields?: Float64Array;
  vacant?: Uint8Array;
}

export function drawSample({ sites, bondSlots }: Structure, disorder: Disorder, sample: number): Sample {
  const { bonds, fields, siteDilution, bondDilution } = disorder;
  const drawn: Sample = {};
  const fill = <Values extends Float64Array | Uint8Array>(
    values: Values,
    purpose: string,
    draw: (next: WordSource, before: number) => number,
  ): Values => {
    const next = sourceFor(`${purpose}:${sample}`);
    for (let i = 0; i < values.length; i++) values[i] = draw(next, values[i]);
    return values;
  };
  if (bonds) drawn.factors = fill(new Float64Array(bondSlots), 'bonds', bonds.draw);
  if (bondDilution > 0) {
    const factors = drawn.factors ?? new Float64Array(bondSlots).fill(1);
    drawn.factors = fill(factors, 'cut bonds', (next, factor) => (next() < bondDilution * 2 ** 32 ? 0 : factor));
  }
  if (fields) drawn.fields = fill(new Float64Array(sites), 'fields', fields.draw);
  if (siteDilution > 0)
    drawn.vacant = fill(new Uint8Array(sites), 'vacancies', (next) => Number(next() < siteDilution * 2 ** 32));
  return drawn;
}
