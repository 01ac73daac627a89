// Reasons to distrust a point that no series shows: a phase that cannot be equilibrium, and rounding.
import type { Finding } from '../analysis/findings.js';
import type { Assessment, Estimate } from '../analysis/series.js';
import type { Means } from './formulas.js';
import { conserves } from './schedule.js';
import type { LatticeDesign } from './settings.js';

/** From this product of beta and a site's energy on, the rounding of a spin's sums is 2% of its fluctuation. */
const MAX_PULL = 2 ** 16;

/** From this product of beta and the step of the couplings on, their rounding could show in a precise run. */
const MAX_STEP = 1e-3;

/** The findings at one beta. `magnetization` is the estimate of m along the field. */
export function phaseFindings(design: LatticeDesign, index: number, magnetization: () => Estimate): Finding[] {
  const { model, geometry, couplings, schedule } = design;
  const { field } = couplings[index];
  const findings = roundingFindings(design, index);
  // The free energy is concave in the field, so m never falls as that rises from 0, where m is 0 by symmetry.
  const { mean = 0, error = 0 } =
    field !== 0 && !conserves(schedule) && !model.asymmetric && !geometry.siteFields ? magnetization() : {};
  if (mean * Math.sign(field) < -5 * error - 0.01) {
    const problem = 'the lattice is ordered against its field, which is a metastable state and not equilibrium';
    findings.push({
      code: 'against-field',
      problem,
      remedy: 'start hot, or add a cluster update such as swendsen-wang',
      evidence: { mean },
    });
  }
  return findings;
}

export function roundingFindings(
  { model, geometry, couplings, resolution = 0, energySteps }: LatticeDesign,
  index: number,
): Finding[] {
  const { bond, field } = couplings[index];
  const findings: Finding[] = [];
  const step = Math.abs(bond) * resolution;
  if (step > MAX_STEP) {
    const problem = `the couplings are rounded to steps of ${resolution.toPrecision(2)}, which is not small beside kT`;
    const remedy = 'the step follows the largest sum of couplings at a site, so narrow their range';
    findings.push({ code: 'coarse-couplings', problem, remedy, severity: step, evidence: { step } });
  } else if (energySteps && energySteps[index] > MAX_STEP) {
    const step = energySteps[index];
    const problem = `energies are rounded to steps of about ${step.toPrecision(2)} kT, so small terms are lost`;
    const remedy =
      'the step follows the largest field or entry of a table; 50 kT is enough to pin a spin or forbid a pair';
    findings.push({ code: 'coarse-couplings', problem, remedy, severity: step, evidence: { step } });
  }
  const pull = Math.abs(bond) * geometry.bondsPerSite + Math.abs(field);
  if (model.states === 0 && model.components > 1 && pull > MAX_PULL) {
    const problem =
      "kT is so small beside a site's energy that rounding in f32 distorts the fluctuations, and so the specific heat";
    const remedy = `keep beta times that energy below ${MAX_PULL}; it reaches ${pull.toPrecision(2)}`;
    findings.push({ code: 'rounding', problem, remedy, severity: pull, evidence: { pull } });
  }
  return findings;
}

/** The correlation of neighbouring spins, from 0 when they are independent to 1. For a real field it is a rough guide. */
function localOrder({ model, geometry, couplings }: LatticeDesign, index: number, means: Means): number {
  if (means.fieldSquared !== undefined) return Math.min(1, couplings[index].bond * means.fieldSquared);
  const { bondsPerSite } = geometry;
  const [none, all] = [0, bondsPerSite].map(
    (pairs) => model.energy(pairs, means.magnetization, bondsPerSite) as number,
  );
  const byChance = model.states > 0 && !model.twoState ? 1 / model.states : 0;
  return Math.abs(((means.energy - none) / (all - none) - byChance) / (1 - byChance));
}

/**
 * Whether a quench may have frozen with domain walls or a winding: neighbours are well aligned, yet the whole is not.
 * Equilibrium can look like that too, so only a cold start can tell.
 */
export function mayHaveDefects(design: LatticeDesign, index: number, means: Means): boolean {
  const { model, geometry, schedule, settings, couplings } = design;
  const ordering =
    geometry.bondsPerSite > 1 &&
    !model.disorder &&
    !geometry.disordered &&
    !model.allPairs &&
    (couplings[index].square ?? -1) < 0;
  if (!ordering || settings.start !== 'hot' || conserves(schedule) || hasClusters(design)) return false;
  const local = localOrder(design, index, means);
  return (
    local > (geometry.bondsPerSite > 2 ? 0.5 : 0.75) && means.magnetization2 / (means.fieldSquared ?? 1) < 0.75 * local
  );
}

/** The finding if the energy after a hot start lies above that of a sound run from a cold one. */
export function defectFindings(hot: Estimate, cold: Assessment): Finding[] {
  const heating = cold.findings.some(({ code }) => code !== 'frozen' && code !== 'too-short');
  const excess = hot.mean - cold.mean;
  if (heating || excess <= 6 * Math.hypot(hot.error, cold.error) + 1e-4 * Math.abs(hot.mean)) return [];
  const problem = 'the hot start has frozen with domain walls or a winding: a cold start reaches a lower energy';
  return [
    {
      code: 'defects',
      problem,
      remedy: "use start 'cold', or add a cluster update such as swendsen-wang",
      evidence: { excess },
    },
  ];
}

const hasClusters = ({ schedule }: LatticeDesign): boolean => schedule.some(({ method }) => method.clusters);

/** What would shorten the autocorrelation time, if anything is known to. */
export function speedAdvice(design: LatticeDesign): string | undefined {
  const { clustersHelp, couplings, schedule } = design;
  const helps = clustersHelp && couplings.every(({ bond }) => bond >= 0) && !conserves(schedule);
  return helps && !hasClusters(design)
    ? 'near a transition a cluster update, such as swendsen-wang, needs far fewer'
    : undefined;
}
