// The two proposals of random-walk Metropolis.
import columns from '../../shaders/chains/columns.wgsl';
import cube from '../../shaders/chains/cube.wgsl';
import metropolis from '../../shaders/chains/metropolis.wgsl';
import { tabulate } from '../base/tabulate.js';
import { RNG_PARAMETER } from '../user-code/user-code.js';
import { COORDINATES_TYPE, drawnWords } from './axis-code.js';
import { entryAt, type Metric } from './metric.js';
import { Word } from './states.js';
import type { DensityUpdate } from './update.js';

/** Beyond this, the whole matrix in every step would cost more than most densities. */
export const MAX_CUBE_AXES = 32;

const SHARED = { inQuads: false, columns: ['acceptance'], learnt: [], looks: 1 };

function inCube({ dimensions, matrix }: Metric): DensityUpdate {
  const [draws, word] = drawnWords(dimensions + 1);
  const entry = (at: number): string => `rng_density_matrix[${at >> 2}][${at & 3}]`;
  const move = (row: number): string => tabulate(row + 1, (k) => `${entry(entryAt(row, k))} * z${k}`).join(' + ');
  return {
    ...SHARED,
    modules: [metropolis, cube],
    lines: [
      `const RNG_DENSITY_MATRIX_VECTORS = ${matrix.length / 4};`,
      `fn rng_density_propose(chain: ptr<function, RngChain>, ${RNG_PARAMETER}) -> RngDensityProposal { ${draws}`,
      ...tabulate(dimensions, (i) => `let z${i} = (*chain).scale * rng_density_jitter(${word(i)});`),
      `return RngDensityProposal(array(${tabulate(dimensions, (i) => `(*chain).x[${i}] + (${move(i)})`)}), ${word(dimensions)}); }`,
    ],
    stateWords: Word.point + dimensions,
    cost: { loops: 0, draws: 4 * Math.ceil((dimensions + 1) / 4) },
    resources: { rng_density_matrix: matrix },
    lag: 16,
    adopt: () => undefined,
  };
}

function alongColumns({ dimensions, matrix }: Metric): DensityUpdate {
  const quads = Math.ceil(dimensions / 4);
  const byColumns = new Float32Array(dimensions * 4 * quads);
  return {
    ...SHARED,
    modules: [columns],
    lines: [
      `fn rng_density_along(x: ${COORDINATES_TYPE}, first: u32, factor: f32) -> ${COORDINATES_TYPE} {`,
      ...tabulate(quads, (quad) => `let move${quad} = factor * rng_density_matrix[first + ${quad}u];`),
      `return array(${tabulate(dimensions, (i) => `x[${i}] + move${i >> 2}[${i & 3}]`)}); }`,
    ],
    stateWords: Word.point + dimensions + 1,
    cost: { loops: 0, draws: 4 },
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
