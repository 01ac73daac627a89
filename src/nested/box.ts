// The model of a user's energy, with a uniform prior in a box.
import galilean from '../../shaders/nested/box/galilean.wgsl';
import hamiltonian from '../../shaders/nested/box/hamiltonian.wgsl';
import noMomentum from '../../shaders/nested/box/no-momentum.wgsl';
import partialRefresh from '../../shaders/nested/box/partial-refresh.wgsl';
import singleParticle from '../../shaders/nested/box/single-particle.wgsl';
import { showFloat } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { constants } from '../gpu/link.js';
import { checkBox, type Interval } from '../integrate/box.js';
import type { ChainFailure } from '../runner/program.js';
import type { UserProgram } from '../runner/user-program.js';
import { lengthOf } from '../user-code/types.js';
import { hasLoops } from '../user-code/user-code.js';
import { axisLines } from './axes.js';
import { type NestedModel, PointField, type Walk } from './model.js';
import { targetAcceptance } from './tuning.js';

/** The walls of the box, laid out as `RngNestedBox` in shaders/nested/box/walk.wgsl. */
function wallsOf(box: Interval[], padded: number): Float32Array {
  const walls = new Float32Array(2 * padded);
  box.forEach((side, axis) =>
    checkBox([side], true)
      .axes.subarray(2)
      .forEach((end, i) => (walls[i * padded + axis] = end)),
  );
  return walls;
}

export function boxModel(user: UserProgram, box: Interval[], walk: Walk, minBeta: number): NestedModel {
  const { length: dimensions } = box;
  const { kind } = walk;
  const single = kind === 'single-particle';
  const partial = walk.angle !== undefined;
  const quads = Math.ceil(dimensions / 4);
  const rowQuads = PointField.own / 4 + (partial ? 2 : 1) * quads;
  const lines = axisLines(dimensions, user.definePoint('energy', dimensions, 'the box'));
  user.expect('fn energy(x: RngPoint) -> f32');
  if (!single)
    user.expect(
      'fn gradient(x: RngPoint) -> RngPoint',
      (result) =>
        /^(vec\df$|array<f32,)/.test(result) && (lengthOf(result) ?? dimensions) === dimensions && dimensions > 1,
    );
  const widths = box.map(([low, high]) => high - low);
  const steps = Float32Array.from({ length: 4 * quads }, (_, axis) => (widths[axis] ?? 0) / 4);
  const stepsInSweep = single ? dimensions : walk.steps;

  function explain({ value, state }: ChainFailure): MonteGpuError {
    const place = Array.from(new Float32Array(state, 0, dimensions), showFloat).join(', ');
    const problem = `energy must be finite, or RNG_IMPOSSIBLE where the density is 0; it is ${value} at x = (${place})`;
    return new MonteGpuError('bad-input', problem);
  }

  return {
    walk,
    rowLength: 4 * rowQuads,
    freedoms: dimensions,
    dimensions,
    watched: dimensions,
    stepsPerSweep: 1,
    steps,
    rules: widths.map((width, axis) => ({
      field: single ? PointField.own + axis : PointField.tuningAccepted,
      moves: 1,
      longest: Math.min(1e38, (single ? 0.99 : 0.9) * width),
      bySpeed: kind === 'hamiltonian',
      best: targetAcceptance(kind).best,
      // One narrow axis is no reason to do a round again.
      min: 0,
    })),
    balancedAxes: single ? 0 : dimensions,
    tooLong: 'one call of energy and one of gradient must together stay below about 30,000 loop iterations',

    program(starting) {
      const momentumQuads = partial ? quads : 1;
      const settings = constants({
        RNG_NESTED_STARTING: starting,
        RNG_NESTED_ROW: rowQuads,
        RNG_NESTED_STEPS: stepsInSweep,
        RNG_NESTED_MOMENTA: dimensions,
        RNG_NESTED_MOMENTUM_QUADS: momentumQuads,
      });
      const moves = { 'single-particle': singleParticle, galilean, hamiltonian }[kind];
      const { module, resources } = user.program(lines, [moves, partial ? partialRefresh : noMomentum, settings]);
      return {
        module,
        unbounded: hasLoops(module),
        stateBytes: 16 * (4 * quads + momentumQuads + 4),
        costs: {
          start: { loops: 0, draws: 8 * quads + 4 },
          step: { loops: stepsInSweep + (partial ? dimensions : 0), draws: 4 * quads + 8 },
          observe: { loops: 0 },
        },
        resources: { ...resources, rng_nested_walls: wallsOf(box, 4 * quads) },
        explain,
      };
    },

    // Momenta that are pinned at their limit take up no energy, so it is set for a temperature like the prior's spread.
    maxKinetic(energies) {
      const [lowest, middle, high] = [0, 0.5, 0.9].map((share) => energies[Math.floor(share * energies.length)]);
      return Math.max(high - lowest, (dimensions / 2) * (high - middle), (dimensions + 4) / minBeta);
    },

    sample(rows, from, target, at) {
      for (let axis = 0; axis < dimensions; axis++) target[at + axis] = rows[from + PointField.own + axis];
    },
  };
}
