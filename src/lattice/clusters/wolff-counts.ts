// The sites and the clusters that Wolff's update has grown, in two words each for every replica.
import { MonteGpuError } from '../../base/errors.js';
import { calc } from '../../runner/expression.js';
import type { AnyPlan } from '../spins/model.js';
import type { Context, Tally } from '../update.js';

export const COUNT_WORDS = 4;

export const clusterCounts = ({ scope, geometry }: Context<AnyPlan>, isWarming: () => boolean): Tally => ({
  names: ['clusterSize'],
  buffer: scope.allocate('cluster counts', 4 * COUNT_WORDS * geometry.replicas),
  words: COUNT_WORDS,
  values(read) {
    if (isWarming()) {
      throw new MonteGpuError(
        'bad-input',
        'wolff cannot be measured before its warm-up has ended, since its sweeps would favour large clusters; warm up again',
      );
    }
    return [calc.quotient(read('u64', 0), calc.max(1, read('u64', 2)))];
  },
});
