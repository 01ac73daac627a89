import { isingWorkload } from '../../dist/cli/bench/lattice.js';
import { native } from '../peers.js';

export default function rows(device) {
  return [
    {
      work: 'Ising Metropolis 2048², philox',
      peer: 'plain C++',
      target: 4,
      ours: () => isingWorkload(device, { side: 2048, update: 'metropolis', sweeps: 40 }),
      theirs: () => native('ising', 'metropolis'),
    },
  ];
}
