// A run of many disorder samples side by side.
import { concerning, type Finding } from '../../analysis/findings.js';
import { checkInteger, refuse } from '../../base/checks.js';
import { MAX_SERIES_VALUES } from '../../runner/options.js';
import { roundingFindings } from '../diagnostics.js';
import { factsOf } from '../observables.js';
import type { Average, Point } from '../point.js';
import type { LatticeDesign } from '../settings.js';
import { sampleMoments } from './average.js';
import { linkGaps } from './equilibrium.js';
import type { SampleMoments } from './jackknife.js';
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

/** `sums` has `copies` of each sample. `more` gives further moments at a beta, from the usual ones. */
export function samplePoints(
  design: LatticeDesign,
  sums: Pick<ReplicaSums, 'mean'>,
  { columns, copies, measurements }: { columns: readonly string[]; copies: number; measurements: number },
  findings: Finding[],
  more?: (index: number, moments: SampleMoments) => SampleMoments,
): Point<Average>[] {
  const { settings, together } = design;
  const geometry = design.asGraph();
  const counts = { samples: geometry.disorder.samples, copies, together, measurements };
  const moments = settings.beta.map((beta, index) => {
    const usual = sampleMoments(sums, columns, index, counts);
    const { magnetization, magnetizationProduct, ...others } = usual;
    findings.push(...concerning(roundingFindings(design, index), { at: ['beta', beta] }));
    return {
      ...others,
      ...(factsOf(design, beta).inField && { magnetization, magnetizationProduct }),
      ...linkGaps(design, geometry, index, others),
      ...more?.(index, usual),
    };
  });
  return averagePoints(settings, moments, findings);
}
