// Ising spins and the lattice gas, in which an occupied cell is an up spin. Both may be packed into bits.
import packedSums from '../../../shaders/lattice/measure/packed.wgsl';
import { checkInteger, checkNumber, checkOptions, refuse } from '../../base/checks.js';
import { toSpec } from '../../base/spec.js';
import { calc } from '../../runner/expression.js';
import { discreteOnGraph } from '../graph/discrete.js';
import { multiSpinSweep } from '../local/checkerboard.js';
import { localUpdate } from '../local/lanes.js';
import { insertDeleteSweep } from '../local/serial.js';
import { waveSums } from '../measure.js';
import { PackedStorage } from '../storage/packed.js';
import type { Update } from '../update.js';
import { byteSweep, discreteSpins, discreteSums } from './discrete.js';
import { checkStrength, type FieldOptions, type Model, pairEnergy, type Plan, type SpinModel } from './model.js';

function checkerboard(plan: Plan, bath: boolean): Update {
  const { storage } = plan;
  return localUpdate(
    plan,
    storage instanceof PackedStorage ? multiSpinSweep(plan, storage, bath) : byteSweep(plan, bath),
  );
}

function twoStateSpins(): Omit<SpinModel, 'name' | 'structure' | 'couplings' | 'energy'> {
  const discrete = discreteSpins(2);
  return {
    ...discrete,
    components: 1,
    twoState: true,
    start(values, words) {
      if (!words) values.fill(1);
      else
        for (let i = 0, bits = 0; i < values.length; i++) values[i] = (bits = i % 32 === 0 ? words() : bits >>> 1) & 1;
    },
    updates: {
      ...discrete.updates,
      'heat-bath': (plan) => checkerboard(plan, true),
      metropolis: (plan) => checkerboard(plan, false),
    },
    clusters: { gap: 2 },
    sums: (plan) =>
      plan.storage instanceof PackedStorage ? waveSums(plan, packedSums, plan.storage.plane, 0) : discreteSums(plan, 0),
  };
}

/** Options of {@link ising}. */
export interface IsingOptions extends FieldOptions {
  /** Negative for an antiferromagnet. The default is 1. */
  coupling?: number;
  /** The chance that a bond has its sign reversed: 0.5 gives the ±J spin glass. The default is 0. */
  disorder?: number;
  /** Which realization of the disorder, from 0. It does not depend on the seed, and all replicas share it. */
  sample?: number;
}

/** Spins ±1 with energy −coupling Σ s·s′ − field Σ s. */
export function ising(options: IsingOptions = {}): Model {
  checkOptions('ising', options, ['field', 'coupling', 'disorder', 'sample']);
  const { field = 0, coupling = 1, disorder = 0, sample = 0 } = options;
  checkNumber('disorder of ising', disorder, { min: 0, max: 1 });
  checkInteger('sample of ising', sample, 0);
  const bonds = disorder > 0 ? { disorder, sample } : undefined;
  const model: SpinModel = {
    ...twoStateSpins(),
    ...pairEnergy('ising', field, checkStrength('coupling of ising', coupling)),
    name: toSpec('ising', { field, coupling, ...bonds }),
    structure: toSpec('ising', bonds),
    disorder: bonds && { chance: disorder, sample },
    sample,
    lowestValue: -1,
    toStored: (spins) =>
      Uint8Array.from(spins, (spin, site) =>
        spin === 1 || spin === -1 ? Math.max(0, spin) : refuse(`spin ${site}`, '1 or -1', spin),
      ),
    fromStored: (values) => new Int8Array(values).map((up) => 2 * up - 1),
    onGraph: () => discreteOnGraph(model, { pairs: 'product', alignment: [-1, 1], ising: true }),
  };
  return model;
}

/** Cells that hold 0 or 1 particle, with energy −Σ n·n′ and a factor `activity` in the weight for each particle. */
export function latticeGas(options: { activity: number }): Model {
  checkOptions('lattice-gas', options, ['activity']);
  const activity = checkNumber('activity of lattice-gas', options.activity, { above: 0 });
  const spins = twoStateSpins();
  const model: SpinModel = {
    ...spins,
    name: toSpec('lattice-gas', { activity }),
    structure: 'lattice-gas',
    couplings: (beta, bonds) => ({ bond: beta / 4, field: (Math.log(activity) + beta * bonds) / 2 }),
    energy: (pairs, alignment, bonds) => {
      const fromSites = calc.product(bonds, calc.sum(1, calc.product(2, alignment)));
      return calc.difference(0, calc.quotient(calc.sum(pairs, fromSites), 4));
    },
    updates: { ...spins.updates, 'insert-delete': (plan) => localUpdate(plan, insertDeleteSweep(plan)) },
    observables: () => ({ density: ({ magnetization }) => (1 + magnetization) / 2 }),
    directions: [[-1], [1]],
    // Sites of a graph differ in their numbers of neighbours, so the pairs are those of the particles themselves.
    onGraph: () => ({
      ...discreteOnGraph(
        {
          ...model,
          ...pairEnergy('lattice-gas', 0),
          couplings: (beta) => ({ bond: beta, field: Math.log(activity) / 2 }),
        },
        { pairs: 'product', alignment: [-1, 1] },
      ),
      asymmetric: true,
      noVacancies: 'a missing site would count as half a particle; use bondDilution, or a graph',
    }),
  };
  return model;
}
