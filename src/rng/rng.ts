import { checkInteger, checkOptions, refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { CallQueue, WORK_OPTIONS, type WorkOptions } from '../base/work.js';
import {
  bytesPerValue,
  checkDistribution,
  type Distribution,
  maxValues,
  sampleArray,
  type SampleArrays,
  type ValueType,
} from '../distributions/distribution.js';
import type { RandomGenerator } from '../generators/generator.js';
import { Placement, STREAM_OPTIONS, type StreamOptions } from '../generators/placement.js';
import { Binder } from '../gpu/bindings.js';
import { storageBuffer, Usage } from '../gpu/buffers.js';
import { encode, submit } from '../gpu/dispatch.js';
import { checkDevice, guarded } from '../gpu/guard.js';
import { COMPUTE_STAGE } from '../gpu/kernel.js';
import { pace } from '../gpu/pace.js';
import { preparers, readRanges } from '../gpu/readback.js';
import { Receipts } from '../gpu/receipts.js';
import { TILE_VALUES } from './order.js';
import { saveStreams } from './snapshot.js';
import { Streams } from './streams.js';

/** Options of {@link createRng}. Progress counts the streams that have been set up. */
export interface RngOptions extends StreamOptions, WorkOptions {}

/** Which part of a buffer to fill. */
export interface FillRange {
  /** Where to begin, in bytes that are a multiple of 4. The default is 0. */
  offset?: number;
  /** How many values to write. The default is as many as fit. */
  count?: number;
}

/** Options of {@link Rng.chunks}. */
export interface ChunkOptions extends WorkOptions {
  /** Values in each chunk but the last. The default is 2^20. */
  chunkSize?: number;
}

/** At most this many bytes come back to the host at once, so that they stay in cache on their way. */
const READBACK_BYTES = 2 ** 23;

/**
 * Random streams on a device, from {@link createRng}. Calls take effect in the order they are made, awaited or not, and
 * each continues where the last one ended.
 */
export class Rng {
  readonly device: GPUDevice;
  readonly generator: RandomGenerator;
  /** How many streams there are. */
  readonly streams: number;
  /** The seed as text, also if it was drawn afresh; undefined with a classic seed. */
  readonly seed: string | undefined;
  /** @internal */
  readonly state: Streams;
  /** @internal */
  readonly calls = new CallQueue('Rng');
  #scratch: GPUBuffer | undefined;
  #layout: GPUBindGroupLayout | undefined;
  /** The kernels of encoded fills, whose compile errors {@link check} reports. */
  readonly #encoded = new Set<Promise<void>>();
  /** Encoded fills are counted apart from the library's own submits, since the caller submits them. */
  #receipts: Receipts | undefined;

  /** @internal */
  constructor(state: Streams) {
    this.state = state;
    this.device = state.memory.device;
    ({ generator: this.generator, streams: this.streams, seed: this.seed } = state.memory.placement);
  }

  async #submit(distribution: Distribution, count: number, buffer: GPUBuffer, offset: number): Promise<void> {
    const { dispatches, commit } = this.state.plan(distribution, count, buffer, offset);
    await submit(this.device, dispatches);
    commit();
  }

  /** The values in a call's first chunk, before anything is known of the device's speed. Few streams make them slowly. */
  #firstChunk({ sampler }: Distribution): number {
    return Math.min(2 ** 24, 2 ** 14 * this.streams) / sampler.cost;
  }

  async #scratchOf(bytes: number): Promise<GPUBuffer> {
    if (this.#scratch && this.#scratch.size >= bytes) return this.#scratch;
    this.#scratch?.destroy();
    this.#scratch = undefined;
    return (this.#scratch = await guarded(this.device, () => storageBuffer(this.device, 'samples', bytes)));
  }

  /** The next `count` values, as a typed array. If it is aborted, the values made so far are gone from the streams. */
  sample<Type extends ValueType>(
    distribution: Distribution<Type>,
    count: number,
    options: WorkOptions = {},
  ): Promise<SampleArrays[Type]> {
    return this.calls.enqueue(async () => {
      checkDistribution(distribution);
      checkOptions('sample', options, WORK_OPTIONS);
      this.state.after(distribution, checkInteger('count', count, 0, maxValues(distribution)));
      const values = sampleArray(distribution, count);
      preparers.get(this.device)?.(values);
      const size = bytesPerValue(distribution);
      const max = Math.floor(READBACK_BYTES / size);
      // Each chunk is made while the one before it comes back.
      let copying = Promise.resolve();
      const pacing = { ...options, first: this.#firstChunk(distribution), max, unit: TILE_VALUES };
      await pace(count, pacing, async (done, part) => {
        const buffer = await this.#scratchOf(part * size);
        await this.#submit(distribution, part, buffer, 0);
        const earlier = copying;
        const keep = ([bytes]: Uint8Array[]): void => new Uint8Array(values.buffer).set(bytes, done * size);
        copying = this.state.memory.read([{ buffer, size: part * size }], keep);
        copying.catch(() => undefined);
        await earlier;
        if (done + part === count) await copying;
      });
      return values;
    });
  }

  /**
   * The next `count` values, which may be `Infinity`, as a series of arrays. Memory stays flat, and nothing is drawn
   * ahead: after leaving the loop, the streams are just past the last chunk.
   */
  async *chunks<Type extends ValueType>(
    distribution: Distribution<Type>,
    count: number,
    options: ChunkOptions = {},
  ): AsyncGenerator<SampleArrays[Type], void> {
    checkDistribution(distribution);
    checkOptions('chunks', options, ['chunkSize', ...WORK_OPTIONS]);
    const { chunkSize = Math.min(2 ** 20, maxValues(distribution)), signal, onProgress } = options;
    checkInteger('chunkSize', chunkSize, 1, maxValues(distribution));
    if (count !== Infinity)
      await this.calls.enqueue(async () => this.state.after(distribution, checkInteger('count', count, 0)));
    for (let done = 0; done < count;) {
      const size = Math.min(chunkSize, count - done);
      const chunk = await this.sample(distribution, size, { signal });
      done += size;
      onProgress?.({ done, total: count });
      yield chunk;
    }
  }

  #checkRange(buffer: GPUBuffer, distribution: Distribution, { offset = 0, count }: FillRange): Required<FillRange> {
    checkDistribution(distribution);
    if (!(buffer?.usage & Usage.STORAGE)) refuse('the buffer to fill', 'a GPUBuffer with STORAGE usage', buffer);
    if (checkInteger('offset', offset, 0, buffer.size) % 4 !== 0) refuse('offset', 'a multiple of 4 bytes', offset);
    const room = Math.floor((buffer.size - offset) / bytesPerValue(distribution));
    return { offset, count: checkInteger('count, to fit the buffer,', count ?? room, 0, room) };
  }

  /** Writes the next values to a storage buffer of any size, and resolves when they are there. */
  fill(buffer: GPUBuffer, distribution: Distribution, options: FillRange & WorkOptions = {}): Promise<void> {
    return this.calls.enqueue(async () => {
      checkOptions('fill', options, ['offset', 'count', ...WORK_OPTIONS]);
      const { offset, count } = this.#checkRange(buffer, distribution, options);
      this.state.after(distribution, count);
      await pace(
        count,
        { ...options, first: this.#firstChunk(distribution), max: 2 ** 28, unit: TILE_VALUES },
        async (done, part) => {
          await this.#submit(distribution, part, buffer, offset + done * bytesPerValue(distribution));
          await this.state.memory.settle();
        },
      );
    });
  }

  /**
   * Records a fill in the caller's encoder, without waiting for anything. Submit the encoder before the next call that is
   * not recorded in it, and call {@link check} before trusting results that came from it.
   */
  encodeFill(encoder: GPUCommandEncoder, buffer: GPUBuffer, distribution: Distribution, range: FillRange = {}): void {
    this.calls.checkIdle('encodeFill');
    checkDevice(this.device);
    checkOptions('encodeFill', range, ['offset', 'count']);
    const { offset, count } = this.#checkRange(buffer, distribution, range);
    const { dispatches, commit } = this.state.plan(distribution, count, buffer, offset);
    const pass = encode(new Binder(this.device), encoder, dispatches);
    (this.#receipts ??= new Receipts(this.device)).issue(pass);
    pass.end();
    for (const { kernel } of dispatches) this.#encoded.add(kernel.ready);
    commit();
  }

  /** Drops `count` native outputs from every stream, by jumping. */
  skip(count: number | bigint): Promise<void> {
    return this.calls.enqueue(() => this.state.skip(count));
  }

  /**
   * Waits for all work submitted to the device, and rejects if a shader overran its stream, used one that is not open, or
   * had a loop cut short, or if an encoded fill has not run. Other calls check by themselves; this is for your own work.
   */
  check(): Promise<void> {
    return this.calls.enqueue(async () => {
      await Promise.all(this.#encoded);
      this.#encoded.clear();
      await this.state.memory.settle();
      await this.#checkReceipts();
    });
  }

  async #checkReceipts(): Promise<void> {
    if (!this.#receipts) return;
    const ran = this.#receipts.expect();
    if (await readRanges(this.device, [{ buffer: this.#receipts.buffer }], ([bytes]) => ran(bytes))) return;
    const problem = 'a fill from encodeFill has not run: it was not submitted, or the GPU lost it';
    throw new MonteGpuError('unfinished', problem);
  }

  /** The whole state as bytes, from which `restoreRng` continues on any device. */
  snapshot(): Promise<Uint8Array<ArrayBuffer>> {
    return this.calls.enqueue(() => saveStreams(this.state));
  }

  /** The layout of {@link bindGroup}, for an explicit pipeline layout. It is visible to compute shaders. */
  get bindGroupLayout(): GPUBindGroupLayout {
    const entries = [{ binding: 0, visibility: COMPUTE_STAGE, buffer: { type: 'storage' } }] as const;
    return (this.#layout ??= this.device.createBindGroupLayout({ entries }));
  }

  /** The bind group that the streams' WGSL reads. With `layout: 'auto'`, pass the pipeline's `getBindGroupLayout(group)`. */
  bindGroup(layout: GPUBindGroupLayout = this.bindGroupLayout): GPUBindGroup {
    this.calls.checkOpen();
    return this.device.createBindGroup({
      layout,
      entries: [{ binding: 0, resource: { buffer: this.state.memory.buffer } }],
    });
  }

  /** Frees the memory on the device. Calls that are under way or come later reject. */
  dispose(): void {
    this.calls.close();
    this.state.dispose();
    this.#receipts?.buffer.destroy();
    this.#scratch?.destroy();
  }
}

/** Opens random streams on a device. */
export async function createRng(device: GPUDevice, options: RngOptions = {}): Promise<Rng> {
  checkOptions('createRng', options, [...STREAM_OPTIONS, ...WORK_OPTIONS]);
  return new Rng(await Streams.open(device, new Placement(options), options));
}
