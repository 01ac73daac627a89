// A run of many disorder samples side by side.
import { concerning, type Finding } from '../../analysis/findings.js';
import { checkInteger, refuse } from '../../base/checks.js';
import { MAX_SERIES_VALUES } from '../../runner/options.js';
import type { Shape } from '../../runner/records.js';
import { roundingFindings } from '../diagnostics.js';
import { factsOf } from '../observables.js';
import type { Average, Point } from '../point.js';
import type { LatticeDesign } from '../settings.js';
import { sampleMoments } from './average.js';
import { linkGaps } from './equilibrium.js';
import { averagePoints } from './merge.js';
import { QUARTERS, type ReplicaSums } from './sums.js';

export function checkSampleRun({ geometry, columns }: LatticeDesign, series: boolean): void {
  if (series) refuse('series', 'left out with samples; each point has the results of each sample', series);
  checkInteger(
    'with samples, the moments of all replicas and betas',
    geometry.replicas * columns.length,
    0,
    MAX_SERIES_VALUES / QUARTERS,
  );
}

export function samplePoints(
  design: LatticeDesign,
  sums: ReplicaSums,
  { columns }: Shape,
  measurements: number,
  findings: Finding[],
): Point<Average>[] {
  const { settings, together } = design;
  const geometry = design.asGraph();
  const counts = { samples: geometry.disorder.samples, copies: geometry.copies, together, measurements };
  const moments = settings.beta.map((beta, index) => {
    const { magnetization, magnetizationProduct, ...others } = sampleMoments(sums, columns, index, counts);
    findings.push(...concerning(roundingFindings(design, index), { at: ['beta', beta] }));
    return {
      ...others,
      ...(factsOf(design, beta).inField && { magnetization, magnetizationProduct }),
      ...linkGaps(design, geometry, index, others),
    };
  });
  return averagePoints(settings, moments, findings);
}
