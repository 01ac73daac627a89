// The model of particles with a pair potential in a periodic cell, at constant pressure (Baldock and others 2017).
import galilean from '../../shaders/nested/cell/galilean.wgsl';
import hamiltonian from '../../shaders/nested/cell/hamiltonian.wgsl';
import lennardJones from '../../shaders/nested/cell/lennard-jones.wgsl';
import ownPotential from '../../shaders/nested/cell/own-potential.wgsl';
import singleParticle from '../../shaders/nested/cell/single-particle.wgsl';
import words from '../../shaders/nested/cell/words.wgsl';
import { showFloat } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { constants } from '../gpu/link.js';
import type { ChainFailure } from '../runner/program.js';
import type { UserProgram } from '../runner/user-program.js';
import { type NestedModel, PointField, type Walk } from './model.js';
import { parseWalk } from './settings.js';
import { targetAcceptance } from './tuning.js';

/** The particles and the limits of their cell. */
export interface Cell {
  count: number;
  pressure: number;
  cutoff: number;
  maxVolume: number;
  minHeight: number;
}

const CELL_MOVES = ['volume', 'shear', 'stretch'] as const;

type CellWalk = Walk & Record<(typeof CELL_MOVES)[number], number>;

/** The model's own fields of a row, as `rng_chain_observe` in shaders/nested/cell/walk.wgsl writes them. Vectors take 4 floats. */
const Own = {
  volume: PointField.own,
  accepted: PointField.own + 1,
  shape: PointField.own + 4,
  places: PointField.own + 16,
};
/** One pair may have at most this many periodic images within the cutoff. */
const MAX_IMAGES = 4096;
/** One substep evaluates about this many pairs, and at least all the partners of one particle. */
const SUBSTEP_PARTNERS = 256;

/** Parses the walk of particles. With a `minHeight` of 1 the cell stays a cube, so it gets no moves of its shape. */
export function parseCellWalk(update: string, minHeight: number): CellWalk {
  const shapes = (fallback: number) => [0, minHeight < 1 ? fallback : 0] as const;
  // Momenta take up most of the room under the ceiling, so the volume has smaller steps beside them.
  const volumes = /^\s*hamiltonian/.test(update) ? 12 : 4;
  const walk = parseWalk(update, [1, 2], { volume: [1, volumes], shear: shapes(4), stretch: shapes(2) });
  if (minHeight < 1 && walk.shear * walk.stretch === 0) {
    const advice = 'for a cell that stays a cube, set minHeight to 1';
    throw new MonteGpuError('bad-input', `shear and stretch of ${walk.kind} must be at least 1; ${advice}`);
  }
  return minHeight < 1 ? walk : { ...walk, shear: 0, stretch: 0 };
}

/** The passes over the pairs in one sweep: those of the particles, and all. */
export function passesOf(walk: CellWalk): { particles: number; all: number } {
  const particles = walk.steps + Number(walk.kind !== 'galilean');
  return { particles, all: particles + walk.volume + walk.shear + walk.stretch };
}

/** Words the failures that the shaders in shaders/nested report, by their cause. */
function explain({ cause, value }: ChainFailure): MonteGpuError {
  if (cause === 3) {
    const problem = 'energy must be finite within the cutoff, or RNG_IMPOSSIBLE where particles overlap';
    return new MonteGpuError('bad-input', `${problem}; a sum of its values is ${value}`);
  }
  if (cause === 5) return new MonteGpuError('limit', 'no shape of the cell was found in 1000 tries');
  const problem = `the cell shrank to a volume of ${showFloat(value)}, where a pair has more than ${MAX_IMAGES} images`;
  return new MonteGpuError('limit', `${problem}; shorten the cutoff, add particles, or keep them from collapsing`);
}

/** Without `ownCode`, `user` is empty and the potential is Lennard-Jones. */
export function cellModel(user: UserProgram, ownCode: boolean, cell: Cell, walk: CellWalk): NestedModel {
  const { count, pressure, cutoff, maxVolume, minHeight } = cell;
  const { kind } = walk;
  const single = kind === 'single-particle';
  const partial = walk.angle !== undefined;
  if (ownCode) {
    user.expect('fn energy(r: f32) -> f32');
    if (!single) user.expect('fn slope(r: f32) -> f32');
  }
  const slope = `fn rng_nested_slope(r: f32) -> f32 { return ${single ? '0.0' : 'slope(r)'}; }`;
  const rowQuads = Own.places / 4 + (partial ? 2 : 1) * count;
  const passes = passesOf(walk);
  const steps = Float32Array.of(0.1, 2 / (count + 1), 0.2, 0.1);
  const substepRows = Math.ceil(SUBSTEP_PARTNERS / count);
  // With one image of each pair. The driver finds out when there are too many more.
  const substepLoops = 4 * count * (Math.min(substepRows, Math.ceil(count / (single ? 2 : 4))) + 1);

  return {
    walk,
    rowLength: 4 * rowQuads,
    freedoms: 3 * count,
    dimensions: 9 + 3 * count,
    volumeAt: Own.volume,
    // The volume. No walk forgets the places or the shape in a liquid; they matter only as far as they show in the ranks.
    watched: 1,
    stepsPerSweep: passes.all,
    steps,
    rules: [
      {
        field: PointField.tuningAccepted,
        moves: 1,
        longest: single ? 0.5 : 0.25 * Math.sqrt(count),
        bySpeed: kind === 'hamiltonian',
        ...targetAcceptance(kind),
      },
      ...CELL_MOVES.map((move, i) => ({
        field: Own.accepted + i,
        moves: walk[move],
        longest: 1,
        bySpeed: false,
        ...targetAcceptance(),
      })),
    ],
    balancedAxes: 0,
    tooLong:
      'the images of all partners of a particle, times the loops of energy and slope, must stay below about 10,000',

    program(starting) {
      const settings = constants({
        RNG_NESTED_STARTING: starting,
        RNG_NESTED_ROW: rowQuads,
        RNG_NESTED_COUNT: count,
        RNG_NESTED_MOMENTA: 3 * count,
        RNG_NESTED_STEPS: passes.particles,
        RNG_NESTED_VOLUMES: walk.volume,
        RNG_NESTED_SHEARS: walk.shear,
        RNG_NESTED_STRETCHES: walk.stretch,
        RNG_NESTED_PARTIAL: partial,
        RNG_NESTED_INTERACTING: cutoff > 0,
        RNG_NESTED_MAX_IMAGES: MAX_IMAGES,
        RNG_NESTED_SUBSTEP_ROWS: substepRows,
      });
      const moves = { 'single-particle': singleParticle, galilean, hamiltonian }[kind];
      const { module, resources } = user.program([slope], [moves, ownCode ? ownPotential : lennardJones, settings]);
      const substep = { loops: substepLoops, draws: 8 * count + 8 };
      return {
        module: { ...module, code: `${module.code}\n${words.code}` },
        unbounded: true,
        stateBytes: 208,
        words: 4 * 5 * count,
        costs: { start: substep, step: substep, observe: { loops: 4 * count } },
        resources: {
          ...resources,
          rng_nested_particles: Float32Array.of(pressure, cutoff, maxVolume, minHeight),
        },
        explain,
      };
    },

    maxKinetic: () => 1.5 * pressure * maxVolume,

    sample(rows, from, target, at) {
      const side = Math.cbrt(rows[from + Own.volume]);
      const edge = (i: number, axis: number): number => side * rows[from + Own.shape + 4 * i + axis];
      for (let axis = 0; axis < 3; axis++) {
        for (let i = 0; i < 3; i++) target[at + 3 * i + axis] = edge(i, axis);
        const [a, b, c] = [edge(0, axis), edge(1, axis), edge(2, axis)];
        for (let i = 0, place = from + Own.places; i < count; i++, place += 4)
          target[at + 9 + 3 * i + axis] = a * rows[place] + b * rows[place + 1] + c * rows[place + 2];
      }
    },
  };
}
