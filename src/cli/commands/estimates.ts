import type { Command } from 'commander';
import {
  type EstimateCall,
  type EstimateOutcome,
  estimatesIn,
  INTEGRAL_CALL,
  MEAN_CALL,
} from '../../jobs/kinds/estimates.js';
import { printOrigin } from '../runs/print.js';
import { programCommand } from '../runs/program.js';
import { formatMean, formatTable } from '../terminal.js';

const estimateCommand = (name: string, declares: string, call: EstimateCall, lone: string, unit: string): Command =>
  programCommand(name, declares, call, (path) => ({
    unit,
    threadsOf: () => Infinity,
    print(result: EstimateOutcome) {
      const { inputs, count } = result;
      console.log(`${path}${'box' in inputs ? ` in ${inputs.box.length}D` : ''}, ${inputs.method}, ${count} ${unit}`);
      printOrigin(result);
      const rows = Object.entries(estimatesIn(result, lone)).map(([key, estimate]) => [key, formatMean(estimate)]);
      console.log(`\n${formatTable(['', 'estimate'], rows)}`);
    },
  }));

export const integrateCommand = (): Command =>
  estimateCommand(
    'integrate',
    'fn integrand(x: RngPoint) -> f32',
    INTEGRAL_CALL,
    'integral',
    'evaluations',
  ).description('integrate a WGSL function');

export const meanCommand = (): Command =>
  estimateCommand('mean', 'fn simulate(rng: ptr<function, Rng>) -> f32', MEAN_CALL, 'mean', 'runs').description(
    'give the mean of what a WGSL simulation returns',
  );
