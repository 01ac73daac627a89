// Every update by name. A factory checks its own options; `repeat` is the schedule's, and never reaches it.
import type { Estimate } from '../analysis/series.js';
import { type Registry, withoutOptions } from '../base/spec.js';
import { swendsenWang } from './clusters/swendsen-wang.js';
import { wolff } from './clusters/wolff.js';
import { multigrid } from './fields/multigrid.js';
import { houdayer } from './graph/clusters.js';
import { LOCAL_UPDATES } from './local/table.js';
import { tempering } from './tempering.js';
import type { UpdateMethod } from './update.js';

export const UPDATES: Registry<UpdateMethod> = {
  ...LOCAL_UPDATES,
  'swendsen-wang': swendsenWang,
  wolff,
  multigrid,
  houdayer: withoutOptions(houdayer),
  tempering,
};

/** The results that only some updates give, by the names in their tallies. */
export interface UpdateEstimates<Value = Estimate> {
  /** With `tempering`: the share of exchanges with the next beta that were accepted. The last beta repeats the one before. */
  exchangeRate?: Value;
  /** With `swendsen-wang:improved=true`: the susceptibility from the sizes of the clusters, which is less noisy. */
  improvedSusceptibility?: Value;
  /** With `wolff`: the sites in a cluster. For discrete ferromagnets without a field it equals the susceptibility. */
  clusterSize?: Value;
  /** For a long-range model: the share of new directions that were accepted. */
  acceptance?: Value;
  /** With `over-relaxation`, if there are bonds beyond its box: the share of mirror images that were accepted. */
  overRelaxationAcceptance?: Value;
  /** If there are bonds beyond a box: how many of them one move looked at. */
  farEvaluations?: Value;
}
