// The two proposals of random-walk Metropolis.
import columns from '../../shaders/chains/columns.wgsl';
import cube from '../../shaders/chains/cube.wgsl';
import { tabulate } from '../base/tabulate.js';
import { RNG_PARAMETER } from '../user-code/user-code.js';
import { CHAIN_PARAMETER } from './axis-code.js';
import { entryAt, type Metric } from './metric.js';
import { Word } from './states.js';
import type { DensityUpdate } from './update.js';

/** Beyond this, the whole matrix in every step would cost more than most densities. */
export const MAX_CUBE_AXES = 32;

/** Up to this, a point and a proposal fit in the registers of a GPU. */
const MAX_UNROLLED_AXES = 64;

const SHARED = { ownKernel: true, columns: ['acceptance'], learnt: [], looks: 1 };

function inCube({ dimensions, matrix }: Metric): DensityUpdate {
  const draws = tabulate(Math.ceil((dimensions + 1) / 4), (i) => `let words${i} = rng_bits4(rng);`);
  const word = (i: number): string => `words${i >> 2}[${i & 3}]`;
  const entry = (at: number): string => `rng_density_matrix[${at >> 2}][${at & 3}]`;
  const move = (row: number): string => tabulate(row + 1, (k) => `${entry(entryAt(row, k))} * z${k}`).join(' + ');
  return {
    ...SHARED,
    modules: [cube],
    lines: [
      `const RNG_DENSITY_MATRIX_VECTORS = ${matrix.length / 4};`,
      `fn rng_density_propose(${CHAIN_PARAMETER}, ${RNG_PARAMETER}) -> RngDensityProposal {`,
      ...draws,
      ...tabulate(dimensions, (i) => `let z${i} = (*chain).scale * rng_density_jitter(${word(i)});`),
      ...tabulate(dimensions, (i) => `rng_density_trial[${i}] = rng_density_x[${i}] + (${move(i)});`),
      `return RngDensityProposal(${tabulate(dimensions, (i) => `0x1p-8 * rng_density_trial[${i}]`).join(' + ')}, ${word(dimensions)}); }`,
    ],
    rolled: false,
    stateWords: Word.point + dimensions,
    cost: { loops: 0, draws: 4 * draws.length },
    resources: { rng_density_matrix: matrix },
    lag: 16,
    adopt: () => undefined,
  };
}

function alongColumns({ dimensions, matrix }: Metric): DensityUpdate {
  const quads = Math.ceil(dimensions / 4);
  const rolled = dimensions > MAX_UNROLLED_AXES;
  const byColumns = new Float32Array(dimensions * 4 * quads);
  return {
    ...SHARED,
    modules: [columns],
    lines: [],
    rolled,
    stateWords: Word.point + dimensions + 1,
    cost: { loops: rolled ? 3 * dimensions : 0, draws: 4 },
    resources: { rng_density_matrix: byColumns },
    lag: 2 * dimensions,
    adopt() {
      for (let row = 0; row < dimensions; row++)
        for (let column = 0; column <= row; column++)
          byColumns[4 * quads * column + row] = matrix[entryAt(row, column)];
    },
  };
}

export const randomWalkOf = (metric: Metric): DensityUpdate =>
  metric.dimensions > MAX_CUBE_AXES ? alongColumns(metric) : inCube(metric);
