// The first pool of a run.
import { MonteGpuError } from '../base/errors.js';
import { guarded } from '../gpu/guard.js';
import { withScope } from '../gpu/scope.js';
import type { StreamMemory } from '../rng/memory.js';
import { ChainDriver } from '../runner/driver.js';
import { compileStage } from '../runner/program.js';
import { explainCutLoop, IMPOSSIBLE, type NestedModel, PointField } from './model.js';

/** Each walker draws one row at a time. */
function drawRows(memory: StreamMemory, model: NestedModel, size: number, signal?: AbortSignal): Promise<Float32Array> {
  const { device, placement } = memory;
  return withScope(device, async (scope) => {
    const program = { ...model.program(true), columns: [] };
    const drawn = new Float32Array(placement.streams * model.rowLength);
    const [records, driver] = await guarded(device, () => {
      const children = scope.allocate(`${placement.streams} points of the prior`, drawn.byteLength);
      const unused = new Float32Array(8);
      const own = { rng_nested_given: unused, rng_nested_parents: unused, rng_nested_children: children };
      const resources = { ...program.resources, ...own, rng_nested_steps: model.steps };
      return [children, new ChainDriver(scope, memory, { ...program, resources }, signal)] as const;
    });
    const kernel = compileStage(memory, program, 'start');
    const rows = new Float32Array(size * model.rowLength);
    for (let filled = 0; filled < rows.length; filled += drawn.length) {
      signal?.throwIfAborted();
      // The driver reads back the rows as if they were measurements.
      await driver.drive(kernel, { first: 1, every: 1, count: 1, records, into: drawn });
      rows.set(drawn.subarray(0, rows.length - filled), filled);
    }
    return rows;
  });
}

/** Draws the first pool, and says what its limit of kinetic energy is. */
export async function drawLivePoints(
  memory: StreamMemory,
  model: NestedModel,
  size: number,
  signal?: AbortSignal,
): Promise<{ rows: Float32Array; maxKinetic: number }> {
  const { rowLength, walk } = model;
  const rows = await drawRows(memory, model, size, signal).catch((error: unknown) => {
    throw explainCutLoop(model, error);
  });
  const energies = new Float32Array(size);
  let possible = 0;
  for (let at = PointField.energy; at < rows.length; at += rowLength)
    if (rows[at] < IMPOSSIBLE) energies[possible++] = rows[at];
  if (possible === 0) {
    const advice = 'make the prior tighter, or the pool larger';
    throw new MonteGpuError('bad-input', `all ${size} points that were drawn from the prior are impossible; ${advice}`);
  }
  const wanted =
    walk.kind === 'hamiltonian' ? (walk.maxKinetic ?? model.maxKinetic(energies.subarray(0, possible).sort())) : 0;
  const maxKinetic = Math.fround(Math.min(wanted, 1e30));
  for (let at = 0; at < rows.length; at += rowLength) {
    if (maxKinetic === 0) rows[at + PointField.kinetic] = 0;
    rows[at + PointField.level] += maxKinetic * rows[at + PointField.kinetic];
  }
  return { rows, maxKinetic };
}
