// The ensemble whose chains are the invocations of a program.
import { checkInteger } from '../base/checks.js';
import { type Format, pack, unpack } from '../base/container.js';
import { MonteGpuError } from '../base/errors.js';
import type { Placement } from '../generators/placement.js';
import { type Range, writeBuffer } from '../gpu/buffers.js';
import { submit } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import { buildInScope, type Scope, withScope } from '../gpu/scope.js';
import { openOrLoadStreams, saveStreams } from '../rng/snapshot.js';
import type { Streams } from '../rng/streams.js';
import { type ChainCall, ChainDriver } from './driver.js';
import type { Ensemble, Segments } from './ensemble.js';
import { type Expression, fieldReader } from './expression.js';
import { type ChainProgram, compileStage, measureState, type Stage, type StageKernel, type Stop } from './program.js';
import type { RecordSink } from './records.js';
import { Backup } from './retry.js';

/** Version 2 differs only in what a tuner saves, so chains without one are still written as version 1. */
const FORMAT: Format = { kind: 'chains', version: 2 };

/** Records up to this size have two places in their buffer, so that one call can be measured while the last is read. */
const MAX_PAIRED_BYTES = 2 ** 25;
/** A dispatch counts steps in 32 bits. */
const MAX_STEPS = 2 ** 32 - 1;

export interface EnsembleOptions {
  /** One stream for each chain. */
  placement: Placement;
  /** The chains are this many equal groups, one after another. The default is 1. */
  points?: number;
  /** Whether `tune` will be called. */
  tuning?: boolean;
  /** What `save` gave. Without it, the chains are started. */
  saved?: Uint8Array;
  /** Heeded also in the middle of a sweep, after which the ensemble is of no more use. */
  signal?: AbortSignal;
}

const START = { first: 1, every: 1, count: 1 };

/** Where a word of a chain lies among those of its group of eight, as `rng_chain_place` has it. */
const placeOf = (chain: number, at: number): number => (chain & 7) + 8 * at;

export class ProgramEnsemble implements Ensemble {
  readonly points: number;
  readonly replicas: number;
  readonly columns: readonly string[];

  sweeps = 0;
  readonly #scope: Scope;
  readonly #streams: Streams;
  readonly #program: ChainProgram;
  readonly #driver: ChainDriver;
  readonly #expressions: Expression[];
  readonly #stages: Partial<Record<Stage, StageKernel>> = {};
  #records: GPUBuffer | undefined;
  /** Which of the two places the next records take. */
  #place = 0;
  #tuning = false;
  /** The steps of the warm-up so far, if there is a tuner. */
  #tunedSteps = 0;
  /** After a failure the chains stand anywhere in a sweep, so every later call fails in the same way. */
  #failure: MonteGpuError | undefined;

  private constructor(
    scope: Scope,
    streams: Streams,
    program: ChainProgram & { stateBytes: number },
    { points = 1, signal }: EnsembleOptions,
  ) {
    const chains = streams.memory.placement.streams;
    this.#scope = scope;
    this.#streams = streams;
    this.#program = program;
    this.#driver = new ChainDriver(scope, streams.memory, program, signal);
    this.points = points;
    this.replicas = chains / points;
    const read = fieldReader(0, program.columns.length);
    const recorded = program.columns.map((_, column) => read('f32', column));
    const results = program.results?.(recorded);
    this.columns = results ? Object.keys(results) : program.columns;
    this.#expressions = results ? Object.values(results) : recorded;
  }

  static open(device: GPUDevice, program: ChainProgram, options: EnsembleOptions): Promise<ProgramEnsemble> {
    return buildInScope(device, async (scope) => {
      const saved = options.saved && unpack<{ tuning: boolean; steps?: number }>(FORMAT, options.saved);
      const streams = scope.own(await openOrLoadStreams(device, options.placement, saved?.blocks[0], options));
      const stateBytes = program.stateBytes ?? (await measureState(streams.memory, program));
      const ensemble = await guarded(
        device,
        () => new ProgramEnsemble(scope, streams, { ...program, stateBytes }, options),
      );
      ensemble.#tuning = saved?.fields.tuning ?? (options.tuning === true && program.tuner !== undefined);
      if (saved) ensemble.#restore(saved.blocks.slice(1), saved.fields.steps);
      else await ensemble.#start();
      return ensemble;
    });
  }

  /** The stride of the states that `read` gives. */
  get stateBytes(): number {
    return this.#driver.stateBytes;
  }

  /** Stops heeding the signal that the ensemble was opened with. */
  ignoreSignal(): void {
    this.#driver.signal = undefined;
  }

  async #start(): Promise<void> {
    await this.#driver.drive(this.#stage('start'), START);
    const stop = this.#program.tuner?.stops.at(0);
    if (stop?.steps === 0) await this.#tuneAt(stop);
  }

  #restore([saved, words, ...blocks]: Uint8Array[], steps: number | undefined): void {
    const { tuner } = this.#program;
    const upgraded = tuner && steps === undefined ? tuner.upgrade(saved, blocks) : undefined;
    const states = upgraded?.states ?? saved;
    const arrays = upgraded ? [] : (tuner?.arrays ?? []);
    const fits = states?.length === this.#driver.states.size && words?.length === this.#driver.words.size;
    if (!fits || arrays.some(({ byteLength }, i) => byteLength !== blocks[i]?.length))
      throw new MonteGpuError('bad-data', 'the saved chains do not fit their own inputs');
    writeBuffer(this.#scope.device, this.#driver.states, 0, states);
    writeBuffer(this.#scope.device, this.#driver.words, 0, words);
    arrays.forEach(({ buffer, byteOffset }, i) => new Uint8Array(buffer).set(blocks[i], byteOffset));
    this.#driver.refresh(tuner?.arrays ?? []);
    this.#tunedSteps = upgraded?.steps ?? steps ?? 0;
  }

  #stage(stage: Stage): StageKernel {
    return (this.#stages[stage] ??= compileStage(this.#streams.memory, this.#program, stage));
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    if (this.#failure) throw this.#failure;
    return work().catch((error: unknown) => {
      if (error instanceof MonteGpuError) this.#failure = error;
      throw error;
    });
  }

  #steps(sweeps: number): number {
    return checkInteger('the steps in one chunk of work', sweeps * (this.#program.stepsPerSweep ?? 1), 1, MAX_STEPS);
  }

  /** The part of a call that sends its measurements to `sink`. */
  async #recording(count: number, sink: RecordSink): Promise<Partial<ChainCall>> {
    const { device } = this.#scope;
    const chains = this.points * this.replicas;
    const rowBytes = 4 * this.#program.columns.length;
    // A place begins on a multiple of 64 rows, and so of the 256 bytes that a binding's offset needs.
    const placeRows = 64 * Math.ceil((sink.maxCount * chains) / 64);
    const paired = placeRows * rowBytes <= MAX_PAIRED_BYTES;
    const bytes = rowBytes * (paired ? 2 * placeRows : sink.maxCount * chains);
    if (!paired || (this.#records?.size ?? 0) < bytes) await this.#driver.settle();
    if (!this.#records || this.#records.size < bytes)
      this.#records = await guarded(device, () =>
        this.#scope.allocate(`the measurements of ${this.replicas} replicas`, bytes),
      );
    const firstRow = paired ? placeRows * (this.#place ^= 1) : 0;
    const rows = count * chains;
    const range = { buffer: this.#records, offset: firstRow * rowBytes, size: rows * rowBytes };
    const records = { range, count, rows, columns: this.#expressions };
    const wanted = sink.rangeOf(records);
    return {
      records: this.#records,
      firstRow,
      range: wanted,
      complete: (bytes) => (wanted ? sink.receive(records, bytes)() : submit(device, sink.dispatches(records))),
    };
  }

  async #tuneAt(stop: Stop): Promise<void> {
    await this.#driver.settle();
    const states = await this.readStates(stop.chains);
    this.#program.tuner?.tune(stop, states);
    if (!stop.writes) return;
    writeBuffer(this.#scope.device, this.#driver.states, 0, new Uint8Array(states));
    this.#driver.refresh(this.#program.tuner?.arrays ?? []);
  }

  async #warmUp(sweeps: number): Promise<void> {
    const stage = this.#stage(this.#program.tuner?.ownKernel ? 'tuning' : 'sampling');
    const end = this.#tunedSteps + sweeps * this.#steps(1);
    while (this.#tunedSteps < end) {
      const stop = this.#program.tuner?.stops.find(({ steps }) => steps > this.#tunedSteps);
      const first = Math.min(MAX_STEPS, Math.min(end, stop?.steps ?? end) - this.#tunedSteps);
      await this.#driver.enqueue(stage, { ...START, first });
      this.#tunedSteps += first;
      if (this.#tunedSteps === stop?.steps) await this.#tuneAt(stop);
    }
  }

  async #sample({ first, every, count }: Segments, sink?: RecordSink): Promise<void> {
    const stage = this.#stage('sampling');
    const max = Math.floor(MAX_STEPS / this.#steps(1));
    let left = first;
    for (; left > max; left -= max) await this.#driver.enqueue(stage, { ...START, first: this.#steps(max) });
    const steps = { first: this.#steps(left), every: count > 1 ? this.#steps(every) : 0, count };
    await this.#driver.enqueue(stage, { ...steps, ...(sink && (await this.#recording(count, sink))) });
  }

  enqueue(segments: Segments, sink?: RecordSink): Promise<void> {
    return this.#attempt(async () => {
      const sweeps = segments.first + (segments.count - 1) * segments.every;
      await (this.#tuning && !sink ? this.#warmUp(sweeps) : this.#sample(segments, sink));
      this.sweeps += sweeps;
    });
  }

  settle(): Promise<void> {
    return this.#attempt(() => this.#driver.settle());
  }

  /** A tuner has stops of its own, so this only ends the warm-up. */
  async tune(last: boolean): Promise<void> {
    this.#tuning &&= !last;
  }

  async #read<T>(ranges: Range[], use: (parts: Uint8Array[]) => T): Promise<T> {
    if (this.#failure) throw this.#failure;
    return this.#streams.memory.read(ranges, use);
  }

  /** The states of the first `chains` chains. */
  readStates(chains: number): Promise<ArrayBuffer> {
    const range = { buffer: this.#driver.states, size: chains * this.stateBytes };
    return this.#read([range], ([bytes]) => bytes.slice().buffer);
  }

  /** `array<RngChain>`; and `wordsOf`, which gives the words of one chain if `withWords`. */
  read(withWords = false): Promise<{ states: ArrayBuffer; wordsOf(chain: number): Uint32Array }> {
    const length = withWords ? (this.#program.words ?? 0) : 0;
    const ranges = [{ buffer: this.#driver.states }, { buffer: this.#driver.words, ...(!withWords && { size: 4 }) }];
    return this.#read(ranges, (parts) => {
      const words = new Uint32Array(parts[1].slice().buffer);
      return {
        states: parts[0].slice().buffer,
        wordsOf: (chain) => Uint32Array.from({ length }, (_, at) => words[(chain & ~7) * length + placeOf(chain, at)]),
      };
    });
  }

  /** Starts one chain afresh, with other `resources`, where its stream stands. If that fails, nothing has changed. */
  restart(chain: number, resources: ChainProgram['resources']): Promise<void> {
    const { device } = this.#scope;
    const { states, words, stateBytes } = this.#driver;
    const length = this.#program.words ?? 0;
    return withScope(device, async (scope) => {
      const range = { buffer: words, offset: 4 * (chain & ~7) * length, size: 32 * length };
      const group = await this.#read([range], ([bytes]) => new Uint32Array(bytes.slice().buffer));
      for (let at = 0; at < length; at++) group[placeOf(chain, at)] = 0;
      const backup = await guarded(device, () => new Backup(scope, [this.#streams.memory.buffer, states, words]));
      await backup.undoOnError(() => {
        writeBuffer(device, words, range.offset, group);
        writeBuffer(device, states, chain * stateBytes, new Uint8Array(stateBytes));
        return this.#driver.drive(this.#stage('start'), START, { chain, resources });
      });
    });
  }

  async save(): Promise<Uint8Array<ArrayBuffer>> {
    const streams = await saveStreams(this.#streams);
    const { tuner } = this.#program;
    const fields = { tuning: this.#tuning, ...(tuner && { steps: this.#tunedSteps }) };
    return this.#read([{ buffer: this.#driver.states }, { buffer: this.#driver.words }], (parts) =>
      pack(tuner ? FORMAT : { ...FORMAT, version: 1 }, fields, [streams, ...parts, ...(tuner?.arrays ?? [])]),
    );
  }

  dispose(): void {
    this.#scope.dispose();
  }
}
