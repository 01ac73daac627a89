import { createLattice, gaussian, phi4 } from '../../dist/lattice/index.js';
import { native } from '../peers.js';

const [SIDE, SWEEPS] = [1024, 10];

/** Items are sites times sweeps or cycles. `energy` is the equilibrium value, which short waves soon bring close. */
async function fieldWorkload(device, { model, update, energy }) {
  const lattice = await createLattice(device, { model, size: [SIDE, SIDE], beta: 1, update, seed: 'bench' });
  return {
    items: SIDE * SIDE * SWEEPS,
    run: () => lattice.step(SWEEPS),
    async check() {
      const [found] = (await lattice.record(1, 0)).energy;
      if (!(Math.abs(found - energy) < 0.01)) throw new Error(`${model.name} has energy ${found}, not ${energy}`);
    },
    dispose: () => lattice.dispose(),
  };
}

export default function rows(device) {
  const row = (work, name, options) => ({
    work: `${work} ${SIDE}², philox`,
    peer: 'plain C++',
    target: 1,
    ours: () => fieldWorkload(device, options),
    theirs: () => native('fields', name),
  });
  const free = { model: gaussian({ mass2: 0.01 }), energy: 0.5 };
  return [
    row('Gaussian field heat bath', 'heat-bath', { ...free, update: 'heat-bath' }),
    row('Gaussian field W cycle', 'multigrid', { ...free, update: 'multigrid' }),
    row('φ⁴ field heat bath', 'phi4', { model: phi4({ mass2: -1, lambda: 0.25 }), update: 'heat-bath', energy: 0.37 }),
  ];
}
