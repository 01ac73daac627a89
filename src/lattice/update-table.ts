// Every update by name. A factory checks its own options; `repeat` is the schedule's, and never reaches it.
import type { Estimate } from '../analysis/series.js';
import type { Registry } from '../base/spec.js';
import type { UpdateMethod } from './update.js';
import { LOCAL_UPDATES } from './local/table.js';

export const UPDATES: Registry<UpdateMethod> = {
  ...LOCAL_UPDATES,
};

/** The results that only some updates give, by the names in their tallies. */
export interface UpdateEstimates {
  /** With `tempering`: the share of exchanges with the next beta that were accepted. The last beta repeats the one before. */
  exchangeRate?: Estimate;
}
