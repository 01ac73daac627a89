// The clusters of the latest Swendsen-Wang sweep, as a label for each site.
import { checkInteger, refuse } from '../../base/checks.js';
import { Usage } from '../../gpu/buffers.js';
import { type Dispatch, submit } from '../../gpu/dispatch.js';
import { guarded } from '../../gpu/guard.js';
import { withScope } from '../../gpu/scope.js';
import type { Lattice } from '../lattice.js';
import type { AnyPlan } from '../spins/model.js';
import type { Context } from '../update.js';

type Labelling = (replica: number, target: GPUBuffer) => Dispatch;

/** How to label the clusters of each lattice, which is known by its buffer of spins. */
const offers = new WeakMap<GPUBuffer, { context: Context<AnyPlan>; labelling: Labelling }>();

/** Lets users read the clusters of an update. If a schedule has several, they get those of the last. */
export function offerLabels(context: Context<AnyPlan>, labelling: Labelling): void {
  offers.set(context.resources.spins, { context, labelling });
}

/** Waits for the lattice's earlier calls, and gives the dispatch that labels a replica. */
async function prepare(lattice: Lattice, replica: number) {
  const offer = offers.get(lattice?.buffer);
  if (!offer) refuse('lattice', 'a lattice whose update includes swendsen-wang', lattice?.settings?.update ?? lattice);
  const { device, streams, geometry } = offer.context;
  checkInteger('replica', replica, 0, geometry.replicas - 1);
  await lattice.step(0);
  return {
    device,
    memory: streams.memory,
    bytes: 4 * geometry.sites,
    label: (target: GPUBuffer) => submit(device, [offer.labelling(replica, target)]),
  };
}

/**
 * Writes the clusters of the latest Swendsen-Wang sweep to a storage buffer, without a readback: a `u32` for each site
 * of one replica, with x running fastest. Sites of one cluster share a label, which is a scrambled number below 2^31
 * that can serve as a colour. The label 0 is for sites that a field pinned, and for all before the first sweep.
 */
export async function fillClusters(lattice: Lattice, buffer: GPUBuffer, replica = 0): Promise<void> {
  const { bytes, label } = await prepare(lattice, replica);
  if (!(buffer?.usage & Usage.STORAGE)) refuse('buffer', 'a GPUBuffer with STORAGE usage', buffer);
  if (buffer.size < bytes) refuse('the size of the buffer', `at least ${bytes} bytes`, buffer.size);
  await label(buffer);
}

/** The labels of {@link fillClusters}, on the host. */
export async function readClusters(lattice: Lattice, replica = 0): Promise<Uint32Array<ArrayBuffer>> {
  const { device, memory, bytes, label } = await prepare(lattice, replica);
  return withScope(device, async (scope) => {
    const buffer = await guarded(device, () => scope.allocate('labels', bytes));
    await label(buffer);
    return memory.read([{ buffer, size: bytes }], ([part]) => new Uint32Array(part.slice().buffer));
  });
}
