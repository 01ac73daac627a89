// A whole run of population annealing.
import type { Finding } from '../../analysis/findings.js';
import { writeBuffer } from '../../gpu/buffers.js';
import { guarded } from '../../gpu/guard.js';
import { withScope } from '../../gpu/scope.js';
import { resultOf, type RunResult } from '../../runner/result.js';
import type { RunPlan } from '../../runner/run.js';
import { type CheckpointOptions, checkSameRun, runWork } from '../../runner/work.js';
import type { LatticeEngine } from '../engine.js';
import type { Average, Point } from '../point.js';
import type { LatticeDesign } from '../settings.js';
import { Cooling } from './cooling.js';
import { censusOf, type PopulationInputs } from './options.js';
import { populationPoints } from './points.js';
import { independentSites } from './reference.js';
import { Resampler } from './resampler.js';

/** The outcome of `simulate` with `population`. */
export interface PopulationAnnealing extends RunResult<PopulationInputs> {
  points: Point<Average>[];
  /** How many steps in beta it took, each with one resampling and `sweeps` sweeps. */
  steps: number;
}

/** `open` starts the engine, or restores it from what its `save` gave. */
export function annealPopulations(
  device: GPUDevice,
  plan: RunPlan<PopulationInputs> & { design: LatticeDesign },
  options: CheckpointOptions,
  open: (saved: Uint8Array | undefined) => Promise<LatticeEngine>,
): Promise<PopulationAnnealing> {
  const { inputs, design, saved } = plan;
  checkSameRun(saved, plan);
  return withScope(device, async (scope) => {
    const engine = scope.own(await open(saved?.blocks[0]));
    const cooling = await guarded(device, () => {
      const work = new Cooling(engine, new Resampler(scope, engine, censusOf(inputs)), inputs, design.settings.beta[0]);
      const spins = saved ? undefined : independentSites(design);
      if (spins) writeBuffer(device, engine.spins, 0, spins);
      if (saved) work.restore(saved.blocks[1]);
      return work;
    });
    await runWork(cooling, options, plan);
    const findings: Finding[] = [];
    const points = populationPoints(cooling, inputs, design, findings);
    return { points, steps: cooling.steps, ...resultOf(device, inputs, findings) };
  });
}
