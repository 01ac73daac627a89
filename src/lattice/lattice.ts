import { checkInteger, checkOptions, refuse } from '../base/checks.js';
import { readOptions } from '../base/options.js';
import type { WorkOptions } from '../base/work.js';
import { guarded } from '../gpu/guard.js';
import { link } from '../gpu/link.js';
import type { RestoreOptions } from '../rng/restore.js';
import { WORK_TABLE } from '../runner/options.js';
import { byName } from '../runner/result.js';
import { type Reading, type Recording, Steppable } from '../runner/steppable.js';
import { drawingModule } from './drawing.js';
import type { LatticeEngine } from './engine.js';
import { positionsOf } from './geometry/frame.js';
import type { LatticeGraph } from './geometry/geometry.js';
import type { Graph } from './geometry/graph.js';
import { Grid } from './geometry/grid.js';
import { restoreEngine, startEngine } from './open.js';
import type { Measurements } from './point.js';
import {
  designLattice,
  LATTICE_TABLE,
  type LatticeOptions,
  type LatticeSettings,
  redesign,
  type RetuneOptions,
} from './settings.js';
import type { Model, Spins } from './spins/model.js';
import { reversedBonds } from './start.js';
import { readGroup, writeGroup } from './storage/groups.js';

/** The most measurements that the host keeps one by one, over all replicas. */
export const MAX_RECORDED = 2 ** 25;

/** Replicas of a lattice on a device, from {@link createLattice}. */
export class Lattice extends Steppable<LatticeSettings, Measurements, Spins> {
  readonly #engine: LatticeEngine;

  /** @internal */
  constructor(engine: LatticeEngine) {
    super('Lattice', engine);
    this.#engine = engine;
  }

  get settings(): LatticeSettings {
    return structuredClone(this.#engine.design.settings);
  }

  /** @internal */
  protected get recording(): Recording {
    const readings = byName(
      this.#engine.design.measured,
      (column): Reading =>
        (values, at) =>
          values[at + column],
    );
    return { readings, maxCount: MAX_RECORDED, minEvery: 0 };
  }

  /** The spins of all replicas, for a shader that reads them through {@link Lattice.wgsl}. */
  get buffer(): GPUBuffer {
    return this.#engine.spins;
  }

  /**
   * WGSL for any shader stage, which binds `buffer` as read-only storage (by default at group 0, binding 0) and declares
   * `const LATTICE_SIDES: vec4u` and `fn lattice_spin(replica: u32, site: vec4u) -> vec3f`. That gives a vector's
   * components, or in x the value of any other spin as `read` does. Coordinates count cells and wrap round, and give the
   * first site of a cell. `fn lattice_site_spin(replica: u32, site: u32) -> vec4f` takes the number of any of `LATTICE_SITES`.
   */
  wgsl(options: { group?: number; binding?: number } = {}): string {
    checkOptions('wgsl', options, ['group', 'binding']);
    const { maxBindGroups, maxBindingsPerBindGroup } = this.#engine.device.limits;
    const group = checkInteger('group', options.group ?? 0, 0, maxBindGroups - 1);
    const binding = checkInteger('binding', options.binding ?? 0, 0, maxBindingsPerBindGroup - 1);

    const code = `@group(${group}) @binding(${binding}) var<storage, read> lattice_words: array<u32>;`;
    return link({ name: 'lattice', code, needs: [drawingModule(this.#engine.design)] }, [
      'lattice_spin',
      'lattice_site_spin',
      'LATTICE_SITES',
    ]).code;
  }

  /** Changes the betas, or the strengths in the model's energy. Nothing is compiled, and the spins stay as they are. */
  retune(options: RetuneOptions): Promise<void> {
    return this.calls.enqueue(async () => {
      checkOptions('retune', options, ['beta', 'model', 'temperature']);
      const engine = this.#engine;
      const design = redesign(engine.design, options);
      await guarded(engine.device, () => engine.retune(design));
    });
  }

  /** The spins of one replica. */
  read(replica = 0): Promise<Spins> {
    return this.calls.enqueue(async () => {
      const { model, storage } = this.#engine.design;
      const values = storage.extract(
        await readGroup(this.#engine, storage.groupOf(this.checkReplica(replica))),
        replica,
      );
      return model.fromStored?.(values) ?? values;
    });
  }

  /** Sets the spins of one replica, given as `read` returns them. They are copied at once. */
  async write(spins: ArrayLike<number>, replica = 0): Promise<void> {
    const { design } = this.#engine;
    const { model, geometry } = design;
    const count = geometry.sites * (model.states > 0 ? 1 : model.components);
    if (spins?.length !== count) refuse('the length of spins', String(count), spins?.length);
    const values = model.toStored(spins);
    await this.calls.enqueue(async () => {
      const group = design.storage.groupOf(this.checkReplica(replica));
      const words = await readGroup(this.#engine, group);
      design.storage.insert(words, replica, values);
      await writeGroup(this.#engine, group, words);
    });
  }

  /**
   * The sign of each bond of the first sample, in the order of {@link Lattice.graph}. On the periodic hypercubic lattice
   * that is site by site: those to its next neighbour along each axis.
   */
  bonds(): Int8Array {
    const { design } = this.#engine;
    if (!(design.geometry instanceof Grid)) return Int8Array.from(this.graph().weights, Math.sign);
    const { sites, dimension } = design.geometry;
    const reversed = reversedBonds({ ...design, geometry: design.geometry });
    return new Int8Array(sites * dimension).map(
      (_, i) => 1 - 2 * ((reversed[Math.floor(i / dimension)] >> (i % dimension)) & 1),
    );
  }

  /** The bonds and fields of one of the lattice's samples, counted from its first: cell by cell, in the order of the cell's bonds. */
  graph(sample = 0): LatticeGraph {
    const geometry = this.#engine.design.asGraph();
    return geometry.graph(checkInteger('sample', sample, 0, geometry.disorder.samples - 1));
  }

  /** For drawing: the Cartesian coordinates of each site in turn, one for each axis. A graph has those that it was given. */
  positions(): Float32Array {
    const { frame, sites } = this.#engine.design.geometry;
    return positionsOf(frame, sites);
  }

  /** The whole state as bytes, for {@link restoreLattice}. */
  snapshot(): Promise<Uint8Array<ArrayBuffer>> {
    return this.calls.enqueue(() => this.#engine.save());
  }
}

/** Puts replicas of a lattice on a device. */
export async function createLattice(device: GPUDevice, options: LatticeOptions & WorkOptions): Promise<Lattice> {
  readOptions('createLattice', { ...LATTICE_TABLE, ...WORK_TABLE }, options);
  return new Lattice(
    await startEngine(device, designLattice(options, device), { retunable: true, signal: options.signal }),
  );
}

/**
 * Continues from `lattice.snapshot()` bit for bit: on any device for discrete spins, and on the same one for others.
 * `model` is needed only for one from `longRange`, and `graph` for a lattice that had one. Both must be as before.
 */
export async function restoreLattice(
  device: GPUDevice,
  snapshot: Uint8Array | ArrayBuffer,
  options: RestoreOptions & { model?: Model; graph?: Graph } = {},
): Promise<Lattice> {
  checkOptions('restoreLattice', options, ['generator', 'model', 'graph']);
  return new Lattice(await restoreEngine(device, snapshot, { ...options, retunable: true }));
}
