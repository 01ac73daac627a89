// Moves the words of one group of replicas between the host and the device.
import copyGroup from '../../../shaders/lattice/storage/copy-group.wgsl';
import { writeBuffer } from '../../gpu/buffers.js';
import { spread, submit } from '../../gpu/dispatch.js';
import { guarded } from '../../gpu/guard.js';
import { compile } from '../../gpu/kernel.js';
import { constants, using } from '../../gpu/link.js';
import { withScope } from '../../gpu/scope.js';
import type { LatticeEngine } from '../engine.js';

/** Runs a job with the group's words side by side in a buffer, from an offset in bytes. It may copy them there and back. */
function withGroup<T>(
  { device, design: { storage }, spins }: LatticeEngine,
  group: number,
  job: (buffer: GPUBuffer, offset: number, copy: (back: boolean) => Promise<void>) => Promise<T>,
): Promise<T> {
  const { interleaved, groups, groupWords, unitWords = 1 } = storage;
  if (!interleaved || groups === 1) return job(spins, 4 * groupWords * group, () => Promise.resolve());
  return withScope(device, async (scope) => {
    const shape = constants({ GROUPS: groups, UNIT_WORDS: unitWords, GROUP_UNITS: groupWords / unitWords });
    const copy = await guarded(device, () => scope.allocate('a copy of a lattice', 4 * groupWords));
    const copying = { kernel: compile(device, using(copyGroup, shape)), workgroups: spread(groupWords) };
    return job(copy, 0, (back) =>
      submit(device, [{ ...copying, resources: { spins, copy, work: Uint32Array.of(group, Number(back)) } }]),
    );
  });
}

export const readGroup = (engine: LatticeEngine, group: number): Promise<Uint32Array> =>
  withGroup(engine, group, async (buffer, offset, copy) => {
    await copy(false);
    const size = 4 * engine.design.storage.groupWords;
    return engine.streams.memory.read([{ buffer, offset, size }], ([bytes]) => new Uint32Array(bytes.slice().buffer));
  });

export const writeGroup = (engine: LatticeEngine, group: number, words: Uint32Array): Promise<void> =>
  withGroup(engine, group, async (buffer, offset, copy) => {
    await guarded(engine.device, () => writeBuffer(engine.device, buffer, offset, words));
    await copy(true);
  });
