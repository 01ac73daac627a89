// Reasons to distrust a disorder average. No single sample can show that a glass is out of equilibrium, but their mean can.
import type { Finding } from '../../analysis/findings.js';
import type { SiteGraph } from '../geometry/site-graph.js';
import type { LatticeDesign } from '../settings.js';
import type { SampleMoments } from './jackknife.js';

/** The columns whose early and late means are compared, and the name of that difference among the moments. */
export const DRIFTING = ['energy', 'magnetization2', 'overlapSquared', 'linkOverlap'];
export const driftName = (column: string): string => `${column}Drift`;

/** The name of the moment that {@link linkGaps} gives. */
export const LINK_GAP = 'linkGap';

/**
 * For Ising spins with normal bonds about 0 and no other energy, integration by parts gives the mean energy from the link
 * overlap (Katzgraber, Palassini and Young 2001). This is each sample's energy less that, where the identity holds.
 */
export function linkGaps(
  { geometry, model, couplings }: LatticeDesign,
  { disorder, block }: SiteGraph,
  index: number,
  moments: SampleMoments,
): SampleMoments {
  const { bond, field } = couplings[index];
  const variance = disorder.bonds?.variance;
  const plain = field === 0 && !geometry.siteFields && disorder.siteDilution + disorder.bondDilution === 0;
  if (!variance || !moments.linkOverlap || !plain || block.weights?.some((weight) => Math.abs(weight) !== 1)) return {};
  const slope = bond * model.couplings(1, geometry.bondsPerSite).bond * variance * geometry.bondsPerSite;
  return { [LINK_GAP]: moments.energy.map((energy, sample) => energy + slope * (1 - moments.linkOverlap[sample])) };
}

/** With fewer samples than this, an error is itself uncertain by over a quarter. */
export const FEW_SAMPLES = 8;

/** Whether the mean of `values` is not 0. Four standard errors are widened as Student's law is for few values. */
export function deviation(values: readonly number[]): { mean: number; sigmas: number } | undefined {
  const { length } = values;
  const mean = values.reduce((a, b) => a + b) / length;
  const error = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (length * (length - 1)));
  const limit = 4 * (1 + 4.25 / (length - 1) + (4.5 / (length - 1)) ** 2);
  return length >= FEW_SAMPLES && Math.abs(mean) > limit * error + 1e-6
    ? { mean, sigmas: Math.abs(mean) / (error + 1e-9) }
    : undefined;
}

const REMEDY =
  'take four times the warmup and sweeps, with tempering up to a temperature at which the samples move freely';

export function equilibriumFindings(moments: SampleMoments): Finding[] {
  const findings = DRIFTING.flatMap((column): Finding[] => {
    const drift = moments[driftName(column)] && deviation(moments[driftName(column)]);
    if (!drift) return [];
    const problem =
      'the samples are not in equilibrium: the first quarter of the measurements differs from the last half';
    const quantities = [column === 'magnetization2' ? 'susceptibility' : column];
    return [{ code: 'drifting-samples', problem, remedy: REMEDY, quantities, evidence: drift }];
  });
  const gap = moments[LINK_GAP] && deviation(moments[LINK_GAP]);
  if (!gap) return findings;
  const problem =
    'the samples are not in equilibrium: the energy is not what the link overlap implies for Gaussian bonds';
  return [
    ...findings,
    { code: 'link-identity', problem, remedy: REMEDY, evidence: gap, explains: ['drifting-samples'] },
  ];
}
