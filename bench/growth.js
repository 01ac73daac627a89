// How time grows with the size of the work.
import { rateOf, summarizeRates } from '../dist/cli/bench/workload.js';

/** How many times longer the second workload takes than the first. */
export async function growth(...makers) {
  const [small, large] = [await makers[0](), await makers[1]()];
  const seconds = async (workload) => workload.items / (await rateOf(workload));
  const ratios = [];
  for (let round = 0; round <= 5; round++) ratios.push((await seconds(large)) / (await seconds(small)));
  for (const workload of [small, large]) {
    await workload.check();
    workload.dispose();
  }
  return summarizeRates(ratios.slice(1)).median;
}

export const tenfold = (work, small, large) => ({
  work: `ten times the ${work}`,
  unit: 'times the time',
  limit: 12,
  figure: () => growth(small, large),
});
