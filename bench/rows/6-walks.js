import { simulateWalks } from '../../dist/walks/index.js';
import { native } from '../peers.js';

const REPLICAS = 256;

/** ⟨R²⟩ is about A N^2ν; the corrections are below 4% from 100 steps on. */
const roughSize = (dimension, steps) => (dimension === 2 ? 0.771 * steps ** 1.5 : 1.2 * steps ** 1.175);

/** Items are attempts. A round is a whole run from straight walks, with a measurement after every tenth sweep. */
function pivotWorkload(device, { dimension, steps, sweeps }) {
  const options = { dimension, steps, replicas: REPLICAS, warmup: sweeps, sweeps, measureEvery: 10, seed: 'bench' };
  let result;
  return {
    items: 2 * 10 * sweeps * REPLICAS,
    run: async () => void (result = await simulateWalks(device, options)),
    check() {
      const { mean } = result.endToEndSquared;
      if (!(Math.abs(mean / roughSize(dimension, steps) - 1) < 0.08)) throw new Error(`the walks have size ${mean}`);
    },
    dispose() {},
  };
}

export default function rows(device) {
  const sizes = [
    { dimension: 2, steps: 100, sweeps: 1000 },
    { dimension: 3, steps: 100, sweeps: 1000 },
    { dimension: 2, steps: 1000, sweeps: 1000 },
  ];
  // The second peer is the textbook's algorithm, which ours is not.
  return sizes.flatMap((size) =>
    ['skipping', 'hashing'].map((search) => ({
      work: `Pivot ${size.dimension}D, ${size.steps} steps, philox`,
      peer: `plain C++, ${search}`,
      ...(search === 'skipping' && { target: 1 }),
      ours: () => pivotWorkload(device, size),
      theirs: () => native('pivot', `${search}-${size.dimension}d-${size.steps}`),
    })),
  );
}
