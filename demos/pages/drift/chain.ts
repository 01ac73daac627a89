// The test of Ferrenberg, Landau and Wong (1992): Wolff's update of the critical 16 × 16 Ising model.
import { parseGenerator } from 'montegpu';
import { createLattice, exactIsing, ising, ISING_CRITICAL_BETA } from 'montegpu/lattice';
import { mean, sum } from '../../shared/numbers.js';
import { Pacer } from '../../shell/pacer.js';
import type { Run } from '../../shell/task.js';

export const SIDE = 16;
export const EXACT = exactIsing([SIDE, SIDE], ISING_CRITICAL_BETA);
export const CLUSTERS_A_SWEEP = 2;
/** From an aligned start; the energy forgets in about three clusters. */
const WARM_UP = 32;

export type Estimate = { mean: number; error: number };
export type Tally = { clusters: number; energy: Estimate; specificHeat: Estimate };

/** Replicas are independent, so their scatter gives the error whatever the autocorrelation. */
function overReplicas(values: number[]): Estimate {
  const centre = mean(values);
  return {
    mean: centre,
    error: Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length * (values.length - 1))),
  };
}

/** Gives the function that runs on to a number of sweeps, and tallies all so far. */
export async function openChain(
  { device, signal, own }: Run,
  name: string,
  { seed, replicas }: { seed: number; replicas: number },
): Promise<(sweeps: number) => Promise<Tally>> {
  const lattice = own(
    await createLattice(device, {
      model: ising(),
      size: [SIDE, SIDE],
      beta: ISING_CRITICAL_BETA,
      // The fault shows only if one stream grows the whole cluster, a number for each bond in turn.
      update: `wolff:clusters=${CLUSTERS_A_SWEEP},growth=serial`,
      replicas,
      start: 'cold',
      generator: parseGenerator(name),
      seed,
      signal,
    }),
  );
  await lattice.step(WARM_UP, { signal });
  const pacer = new Pacer(400);
  const [firsts, seconds] = [0, 1].map(() => Array<number>(replicas).fill(0));
  let done = 0;
  return async (sweeps) => {
    while (done < sweeps) {
      const count = Math.min(sweeps - done, pacer.size);
      const { energy } = await pacer.time(count, () => lattice.record(count, 1, { signal }));
      energy.forEach((value, i) => {
        firsts[i % replicas] += value;
        seconds[i % replicas] += value ** 2;
      });
      done += count;
    }
    const energy = overReplicas(firsts.map((first) => first / done));
    // Each replica's variance is taken about the common mean, or short runs would be biased low.
    const variances = seconds.map((second, i) => (second - 2 * energy.mean * firsts[i]) / done + energy.mean ** 2);
    const specificHeat = overReplicas(variances.map((variance) => (ISING_CRITICAL_BETA * SIDE) ** 2 * variance));
    return { clusters: done * replicas * CLUSTERS_A_SWEEP, energy, specificHeat };
  };
}
