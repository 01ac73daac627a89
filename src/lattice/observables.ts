// The results at one beta from the series of a run, with the reasons to distrust them.
import { concerning, type Finding } from '../analysis/findings.js';
import type { Assessment } from '../analysis/series.js';
import type { Accumulator } from '../runner/accumulator.js';
import { byName, estimatesOf } from '../runner/result.js';
import { phaseFindings } from './diagnostics.js';
import { type ResultFormula, formulasOf, LENGTHS, type PointFacts, rootOf, withProducts } from './formulas.js';
import { nestedPoint, type Point } from './point.js';
import { conserves } from './schedule.js';
import type { LatticeDesign } from './settings.js';

const FIXED_AT_BETA_0 = ['specificHeat', 'acceptance', 'overRelaxationAcceptance', 'farEvaluations'];
/** These may well never change: a bin that is not visited, a spin times itself, or a user's count of something rare. */
const MAY_BE_FIXED = /^(overlapDistribution|correlation|structureFactors|observables|sublatticeMagnetization)\b/;

export function factsOf({ model, geometry, couplings }: LatticeDesign, beta: number): PointFacts {
  const inField = Boolean(model.asymmetric || geometry.siteFields) || couplings.some(({ field }) => field !== 0);
  // A field and disorder together give the spins a frozen pattern, whose waves are no measure of a correlation.
  const waveMomentum = inField && geometry.disordered ? undefined : geometry.waveMomentum;
  return { model, sites: geometry.sites, waveMomentum, beta, inField };
}

/** `findings` gets the reasons to distrust the point. */
export function pointOf(
  design: LatticeDesign,
  columns: readonly string[],
  sums: Accumulator,
  index: number,
  findings: Finding[],
): Point {
  const beta = design.settings.beta[index];
  // If several updates report the same quantity, the last column of that name is used.
  function estimate(name: string, formula: ResultFormula): Assessment {
    const found = sums.estimate(index, (means) => formula(withProducts(byName(columns, (i) => means[i]))));
    // Spins are bounded and fields are confined, so every moment is finite. Powers such as m⁴ only look heavy-tailed.
    const idle = [!name.startsWith('observables.') && 'heavy-tails', MAY_BE_FIXED.test(name) && 'frozen'];
    // A rare bin looks slow and uneven in any run, and the moments of the overlap answer for its distribution.
    const kept = name.startsWith('overlapDistribution')
      ? []
      : found.findings.filter(({ code }) => !idle.includes(code));
    return { ...(LENGTHS.includes(name) ? rootOf(found) : found), findings: kept };
  }
  const { thermal, magnetic, others } = formulasOf(factsOf(design, beta), columns);
  const formulas = Object.entries({ ...thermal, ...magnetic, ...others });
  const all = Object.fromEntries(formulas.map(([name, formula]) => [name, estimate(name, formula)]));
  const constant = [
    ...(conserves(design.schedule) ? Object.keys(magnetic) : []),
    ...(beta === 0 ? FIXED_AT_BETA_0 : []),
  ];
  const phase = phaseFindings(design, index, () => estimate('magnetization', (m) => m.magnetization));
  findings.push(...concerning(phase, { at: ['beta', beta] }));
  return nestedPoint(beta, design.geometry.sites, estimatesOf(all, findings, { constant, at: ['beta', beta] }));
}
