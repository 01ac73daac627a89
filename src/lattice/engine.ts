// Replicas of a lattice on a device, with their streams and updaters. `Lattice` and `simulate` are its two public faces.
import clear from '../../shaders/lattice/measure/clear.wgsl';
import takeTally from '../../shaders/lattice/measure/take-tally.wgsl';
import { type Format, pack } from '../base/container.js';
import { writeBuffer } from '../gpu/buffers.js';
import { type Dispatch, spread, submit } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import { compile, type Kernel } from '../gpu/kernel.js';
import type { Scope } from '../gpu/scope.js';
import { saveStreams } from '../rng/snapshot.js';
import type { Streams } from '../rng/streams.js';
import type { Ensemble, Segments } from '../runner/ensemble.js';
import { calc, fieldReader } from '../runner/expression.js';
import type { Records, RecordSink } from '../runner/records.js';
import type { Measuring } from './measure.js';
import { momentsOf } from './moments.js';
import { openProbe } from './probes/probe.js';
import { type LatticeDesign, type LatticeSettings, redesign } from './settings.js';
import type { Context, Queue, Tally, Updater } from './update.js';

/** A longer list of dispatches is submitted without waiting for the end of the chunk. */
const MAX_QUEUED = 4096;

class DispatchQueue implements Queue {
  readonly #device: GPUDevice;
  #waiting: Dispatch[] = [];

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  get full(): boolean {
    return this.#waiting.length >= MAX_QUEUED;
  }

  push(...dispatches: Dispatch[]): void {
    for (const dispatch of dispatches) this.#waiting.push(dispatch);
  }

  async flush(): Promise<void> {
    const dispatches = this.#waiting;
    this.#waiting = [];
    for (let at = 0; at < dispatches.length; at += MAX_QUEUED)
      await submit(this.#device, dispatches.slice(at, at + MAX_QUEUED));
  }
}

/** The format of a lattice's snapshot, which docs/formats.md describes. */
export const LATTICE_FORMAT: Format = { kind: 'lattice', version: 1 };

export interface LatticeFields {
  settings: LatticeSettings;
  sweeps: number;
}

export interface EngineOptions extends Pick<Context, 'retunable' | 'stepwise' | 'countsTrips'> {
  /** The sweeps after which no beta is moved any more. */
  placeUntil?: number;
}

export class LatticeEngine implements Ensemble {
  design: LatticeDesign;
  sweeps = 0;
  readonly device: GPUDevice;
  readonly streams: Streams;
  readonly spins: GPUBuffer;
  /** One for each entry of the schedule, in its order. */
  readonly updaters: Updater[];
  readonly columns: string[];
  readonly measuring: Measuring;
  readonly #scope: Scope;
  readonly #placeUntil: number;
  /** Those of the probes, with the dispatches that fill them, and then those of the updates. */
  readonly #tallies: { tally: Tally; dispatches?: Dispatch[]; repeat: number; kernel: Kernel }[];
  #records: { buffer: GPUBuffer; clearing: Kernel } | undefined;
  /** Resolves when the latest call is complete. */
  #pending = Promise.resolve();

  /** Make it under `guarded`. `scope` owns the streams, and is freed with the engine. */
  constructor(scope: Scope, design: LatticeDesign, streams: Streams, options: EngineOptions) {
    const { geometry, storage, schedule, probes } = (this.design = design);
    const device = (this.device = scope.device);
    this.streams = streams;
    this.#scope = scope;
    this.#placeUntil = options.placeUntil ?? Infinity;
    this.spins = scope.allocate(`${geometry.replicas} lattices of ${geometry.label}`, storage.bytes);
    const bonds = Object.entries(design.bonds()).map(([name, data]) => [
      name,
      scope.upload(`the bonds of ${geometry.label}`, data),
    ]);
    const resources = { spins: this.spins, ...Object.fromEntries(bonds) };
    const measuring = (this.measuring = design.measuringWith(scope, resources));
    const context = { ...design, ...options, device, scope, streams, resources, measuring };
    this.updaters = schedule.map((update) => update.open(context));
    const own = this.updaters.flatMap(({ tally }, i) => (tally ? { tally, repeat: schedule[i].repeat } : []));
    const probed = probes.map((probe) => ({ ...openProbe(scope, design, probe, resources), repeat: 1 }));
    this.#tallies = [...probed, ...own].map((entry) => ({ ...entry, kernel: compile(device, takeTally) }));
    this.columns = [...design.columns, ...own.flatMap(({ tally }) => tally.names)];
  }

  get points(): number {
    return this.design.geometry.betas;
  }

  get replicas(): number {
    return this.design.geometry.replicasPerBeta;
  }

  get together(): number {
    return this.design.together;
  }

  /** The memory that the lattice takes on the device, streams included. */
  get bytes(): number {
    return [...this.#scope.owned, this.streams.memory.buffer].reduce(
      (sum, thing) => sum + ('size' in thing ? thing.size : 0),
      0,
    );
  }

  /** The words of one measurement: its record, and then its tallies. */
  get #wordsPerMeasurement(): number[] {
    const perReplica = [this.measuring.words, ...this.#tallies.map(({ tally }) => tally.words)];
    return perReplica.map((words) => words * this.design.geometry.replicas);
  }

  /** The updater that can do many sweeps at once, if it is the whole schedule. */
  get #alone(): Updater | undefined {
    const [first] = this.updaters;
    return this.updaters.length === 1 && first.sweepMany ? first : undefined;
  }

  async #sweep(queue: DispatchQueue, count: number): Promise<void> {
    const { schedule } = this.design;
    if (count > 0 && this.#alone) {
      await this.#alone.sweepMany?.(queue, count * schedule[0].repeat, 1);
      this.sweeps += count;
      return;
    }
    for (const end = this.sweeps + count; this.sweeps < end; this.sweeps++) {
      for (const [i, updater] of this.updaters.entries()) {
        const { repeat } = schedule[i];
        if (updater.sweepMany) await updater.sweepMany(queue, repeat, 1);
        else for (let k = 0; k < repeat; k++) await updater.sweep(queue);
      }
      if (queue.full) await queue.flush();
    }
  }

  async tune(last: boolean): Promise<void> {
    for (const updater of this.updaters) await updater.tune?.(last);
    if (last) return this.clearTallies();
    const placing = this.updaters.find((updater) => updater.placeBetas);
    const beta = this.sweeps <= this.#placeUntil && (await placing?.placeBetas?.(this.design.settings.beta));
    if (beta) await guarded(this.device, () => this.retune(redesign(this.design, { beta })));
  }

  /** Those of each ladder since the warm-up, if the lattice is tempered and they are known. */
  async roundTrips(): Promise<number[] | undefined> {
    return this.updaters.find((updater) => updater.roundTrips)?.roundTrips?.();
  }

  /** Takes a design that differs only in its couplings. */
  retune(design: LatticeDesign): void {
    this.design = design;
    this.measuring.retune(design.model);
    for (const updater of this.updaters) updater.retune(design.couplings);
  }

  clearTallies(): void {
    for (const { tally } of this.#tallies) writeBuffer(this.device, tally.buffer, 0, new Uint8Array(tally.buffer.size));
  }

  /** Queues the sweeps and their measurements, into records that it clears first. */
  async #measure(queue: DispatchQueue, { first, every, count }: Segments, maxCount: number): Promise<Records> {
    const sizes = this.#wordsPerMeasurement;
    const starts = sizes.map((_, i) => count * sizes.slice(0, i).reduce((sum, words) => sum + words, 0));
    const bytes = 4 * sizes.reduce((sum, words) => sum + words);
    if (!this.#records || this.#records.buffer.size < count * bytes) {
      this.#records?.buffer.destroy();
      this.#records = await guarded(this.device, () => ({
        buffer: this.#scope.allocate('measurements', (count > 1 ? maxCount : 1) * bytes),
        clearing: compile(this.device, clear),
      }));
    }
    const { buffer: records, clearing } = this.#records;
    const cells = Math.ceil((count * sizes[0]) / 4);
    queue.push({ kernel: clearing, workgroups: spread(cells), resources: { cells: Uint32Array.of(cells), records } });
    for (let done = 0; done < count; done++) {
      const sweeps = done === 0 ? first : every;
      if (
        this.#alone &&
        this.#tallies.length === Number(this.#alone.takesTally === true) &&
        sweeps === every &&
        every > 0
      ) {
        const { repeat } = this.design.schedule[0];
        const place = { buffer: records, first: done, tallyStart: starts[1] };
        await this.#alone.sweepMany?.(queue, every * repeat, count - done, place);
        this.sweeps += every * (count - done);
        break;
      }
      await this.#sweep(queue, sweeps);
      queue.push(...this.measuring.dispatches(records, done));
      this.#tallies.forEach(({ tally, dispatches = [], kernel }, i) => {
        queue.push(...dispatches);
        const work = Uint32Array.of(sizes[i + 1], starts[i + 1] + done * sizes[i + 1]);
        queue.push({ kernel, workgroups: spread(sizes[i + 1]), resources: { work, tally: tally.buffer, records } });
      });
    }
    const range = { buffer: records, offset: 0, size: count * bytes };
    return {
      ...this.#expressions(starts, every),
      range,
      count,
      rows: count * this.design.geometry.replicas,
    };
  }

  /** The columns, in records whose tallies begin at `starts` and cover `every` sweeps. */
  #expressions(starts: readonly number[], every: number): Pick<Records, 'columns' | 'overflow'> {
    const { measured, powers, overflow } = momentsOf(this.design, fieldReader(0, this.measuring.words));
    const failures = overflow ? [overflow] : [];
    const tallied = this.#tallies.map(({ tally, repeat }, i) => {
      const read = fieldReader(starts[i + 1], tally.words);
      if (tally.failure) failures.push({ flag: read('u32', tally.failure.word), problem: tally.failure.problem });
      return tally.values(read, Math.max(1, every * repeat));
    });
    const probed = tallied.splice(0, this.design.probes.length);
    return {
      columns: [Object.values(measured), ...probed, Object.values(powers), ...tallied].flat(),
      overflow: failures[0] && {
        flag: calc.sum(...failures.map(({ flag }) => flag)),
        problem: failures.map(({ problem }) => problem).join('; or '),
      },
    };
  }

  async enqueue(segments: Segments, sink?: RecordSink): Promise<void> {
    const queue = new DispatchQueue(this.device);
    const records = sink && (await this.#measure(queue, segments, sink.maxCount));
    if (records) queue.push(...sink.dispatches(records));
    else await this.#sweep(queue, segments.first);
    await queue.flush();
    const range = records && sink.rangeOf(records);
    const read = this.streams.memory.read(range ? [range] : [], ([bytes]) => range && sink.receive(records, bytes));
    const earlier = this.#pending;
    this.#pending = Promise.all([read, earlier]).then(([commit]) => commit?.());
    this.#pending.catch(() => undefined);
    await earlier;
  }

  settle(): Promise<void> {
    const pending = this.#pending;
    this.#pending = Promise.resolve();
    return pending;
  }

  async save(): Promise<Uint8Array<ArrayBuffer>> {
    const { streams, design, sweeps } = this;
    const copyOf = (buffer: GPUBuffer): Promise<Uint8Array> =>
      streams.memory.read([{ buffer }], ([bytes]) => bytes.slice());
    const nothing = new Uint8Array();
    const blocks = [await saveStreams(streams), await copyOf(this.spins)];
    for (const updater of this.updaters)
      blocks.push((await updater.save?.()) ?? nothing, updater.tally ? await copyOf(updater.tally.buffer) : nothing);
    return pack(LATTICE_FORMAT, { settings: design.settings, sweeps } satisfies LatticeFields, blocks);
  }

  dispose(): void {
    this.#scope.dispose();
  }
}
