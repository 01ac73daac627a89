// Resamples populations on the device. The host sees only an excerpt of the energies, and each population's total weight.
import clear from '../../../shaders/lattice/measure/clear.wgsl';
import copy from '../../../shaders/lattice/population/copy.wgsl';
import excerpt from '../../../shaders/lattice/population/excerpt.wgsl';
import losses from '../../../shaders/lattice/population/losses.wgsl';
import parents from '../../../shaders/lattice/population/parents.wgsl';
import totals from '../../../shaders/lattice/population/totals.wgsl';
import weigh from '../../../shaders/lattice/population/weigh.wgsl';
import { MonteGpuError } from '../../base/errors.js';
import { writeBuffer } from '../../gpu/buffers.js';
import { type Dispatch, spread, submit } from '../../gpu/dispatch.js';
import { guarded } from '../../gpu/guard.js';
import { compile } from '../../gpu/kernel.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { submitCounted } from '../../gpu/receipts.js';
import type { Scope } from '../../gpu/scope.js';
import { evaluateRows, fieldReader } from '../../runner/expression.js';
import type { LatticeEngine } from '../engine.js';
import type { WordSource } from '../geometry/disorder.js';
import { momentsOf, weightTerms } from '../moments.js';
import type { Couplings } from '../spins/model.js';
import type { Storage } from '../storage/storage.js';
import { decayTable, stepMultiples, weightConstants } from '../weights.js';
import type { Census } from './options.js';

/** This many energies give their spread to a few per cent, which is enough to choose a step. */
const EXCERPT_MEMBERS = 2048;
/** The loop iterations of one product or one exponential in weights.wgsl, at most. */
const BIT_LOOPS = 66;

/** Where a replica lies in its group, as copy.wgsl describes it. */
function slotLayout({ kind, constants: of, unitWords = 1, replicasPerGroup }: Storage) {
  if (kind === 'packed') {
    const bits = Number(of.Y_FOLDS) * Number(of.Z_FOLDS);
    const slots = { SLOTS_PER_WORD: Math.floor(32 / bits), SLOT_MASK: 2 ** bits - 1, SLOT_SHIFT: bits };
    return { UNIT_WORDS: 4, SLOT_WORDS: of.X_FOLDS, ...slots };
  }
  const slots = { SLOT_MASK: of.BITS ? of.FIRST_SLOT : 2 ** 32 - 1, SLOT_SHIFT: of.BITS ?? 0 };
  return { UNIT_WORDS: unitWords, SLOT_WORDS: unitWords, SLOTS_PER_WORD: replicasPerGroup, ...slots };
}

/** The energies of whole lattices: that of each population's first member, and the spread within a population. */
export interface Survey {
  firsts: number[];
  deviation: number;
}

export class Resampler {
  /** By replica: the member that it descends from, of those that its population began with. */
  readonly founders: GPUBuffer;
  readonly #engine: LatticeEngine;
  readonly #census: Census;
  readonly #buffers: Record<'excerpt' | 'totals' | 'offsets' | 'multiples' | 'old_spins' | 'old_founders', GPUBuffer>;
  /** The members of each population in the excerpt. */
  readonly #taken: number;
  readonly #surveying: Dispatch[];
  readonly #resampling: Dispatch[];

  /** Make it under `guarded`. */
  constructor(scope: Scope, engine: LatticeEngine, census: Census) {
    const { device, measuring, spins, design } = (this.#engine = engine);
    const { size, populations, together } = (this.#census = census);
    const { storage, sums } = design;
    const members = size * populations;
    const taken = (this.#taken = Math.min(size, Math.max(2, Math.floor(EXCERPT_MEMBERS / populations))));
    const chunk = Math.ceil(Math.sqrt(size) / 4);
    const chunks = Math.ceil(size / chunk);
    const terms = weightTerms(sums).length;
    const firstFounders = new Uint32Array(members).map((_, replica) => Math.floor(replica / together) % size);
    this.founders = scope.upload('the founders of families', firstFounders);
    const records = scope.allocate('the sums of all members', 4 * measuring.words * members);
    const resources = {
      ...(this.#buffers = {
        excerpt: scope.allocate('the sums of some members', 4 * measuring.words * taken * populations),
        totals: scope.allocate('the weights of populations', 16 * populations),
        offsets: scope.allocate('the offsets of resampling', 4 * populations),
        multiples: scope.allocate('a step in beta', 8 * 64 * terms),
        old_spins: scope.allocate(`a copy of ${spins.label}`, spins.size),
        old_founders: scope.allocate('a copy of the founders', 4 * members),
      }),
      spins,
      records,
      cells: Uint32Array.of(records.size / 16),
      decays: decayTable(),
      founders: this.founders,
      weights: scope.allocate('the weights of members', 8 * members),
      chunks: scope.allocate('the weights of chunks', 8 * chunks * populations),
      peaks: scope.allocate('the largest weights', 4 * populations),
      parents: scope.allocate('parents', 4 * members),
    };
    const slots = slotLayout(storage);
    const shape = constants({
      SIZE: size,
      POPULATIONS: populations,
      TOGETHER: together,
      CHUNK: chunk,
      CHUNKS: chunks,
      TAKEN: taken,
      RECORD_WORDS: measuring.words,
      ...slots,
      REPLICAS: members,
      REPLICAS_PER_GROUP: storage.replicasPerGroup,
      GROUPS: storage.groups,
      GROUP_UNITS: storage.groupWords / slots.UNIT_WORDS,
      INTERLEAVED: storage.interleaved === true,
    });
    const dispatch = (main: WgslModule, invocations: number, loops?: number): Dispatch => ({
      kernel: compile(device, using(main, shape, weightConstants(sums))),
      workgroups: spread(invocations),
      resources,
      loops,
    });
    this.#surveying = [
      dispatch(clear, records.size / 16),
      ...measuring.dispatches(records, 0, false),
      dispatch(excerpt, measuring.words * taken * populations),
    ];
    this.#resampling = [
      dispatch(losses, members, terms * BIT_LOOPS),
      dispatch(weigh, chunks * populations, chunk * BIT_LOOPS),
      dispatch(totals, populations, chunks),
      dispatch(parents, members, Math.ceil(Math.log2(size))),
      dispatch(copy, storage.groups * storage.groupWords, slots.SLOTS_PER_WORD),
    ];
  }

  #read(buffer: GPUBuffer): Promise<Uint32Array> {
    return this.#engine.streams.memory.read([{ buffer }], ([bytes]) => new Uint32Array(bytes.slice().buffer));
  }

  readFounders(): Promise<Uint32Array> {
    return this.#read(this.founders);
  }

  /** Takes the energy of every member, which `resample` needs. */
  async survey(): Promise<Survey> {
    const { device, design, measuring } = this.#engine;
    const [{ populations }, taken] = [this.#census, this.#taken];
    await submit(device, this.#surveying);
    const words = await this.#read(this.#buffers.excerpt);
    const { measured, overflow } = momentsOf(design, fieldReader(0, measuring.words));
    if (overflow && evaluateRows([overflow.flag], words, populations * taken).some((flag) => flag !== 0))
      throw new MonteGpuError('limit', overflow.problem);
    const energies = evaluateRows([measured.energy], words, populations * taken).map((e) => e * design.geometry.sites);
    let squares = 0;
    const firsts = Array.from({ length: populations }, (_, population) => {
      const own = energies.subarray(population * taken, (population + 1) * taken);
      const mean = own.reduce((a, b) => a + b) / taken;
      for (const energy of own) squares += (energy - mean) * (energy - mean);
      return own[0];
    });
    return { firsts, deviation: Math.sqrt(squares / (populations * (taken - 1))) };
  }

  /** Queues the resampling for a step from the engine's couplings to `next`. */
  async resample(next: Couplings, random: WordSource): Promise<void> {
    const { device, design, spins } = this.#engine;
    const { offsets, multiples, old_spins, old_founders } = this.#buffers;
    await guarded(device, () => {
      writeBuffer(device, offsets, 0, Uint32Array.from({ length: this.#census.populations }, random));
      writeBuffer(device, multiples, 0, stepMultiples([design.couplings[0], next], design.sums));
    });
    await submitCounted(device, (encoder) => {
      encoder.copyBufferToBuffer(spins, 0, old_spins, 0, spins.size);
      encoder.copyBufferToBuffer(this.founders, 0, old_founders, 0, old_founders.size);
      return encoder.beginComputePass();
    });
    await submit(device, this.#resampling);
  }

  /** For each population, the logarithm of its mean weight in the last step, over the weight of its first member. */
  async logMeanWeights(): Promise<number[]> {
    const { populations, size } = this.#census;
    const words = await this.#read(this.#buffers.totals);
    return Array.from({ length: populations }, (_, i) => {
      const [low, high, , least] = words.subarray(4 * i);
      return Math.log((high + low / 2 ** 32) / size) - (least | 0);
    });
  }
}
