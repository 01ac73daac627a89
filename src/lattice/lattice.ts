import measureShader from '../../shaders/lattice/ising-measure.wgsl';
import updateShader from '../../shaders/lattice/ising-update.wgsl';
import { checkChoice, checkInteger, checkNumber, checkOptions, refuse } from '../base/checks.js';
import { Turns, WORK_OPTIONS, type WorkOptions } from '../base/work.js';
import { bits } from '../distributions/uniform.js';
import type { RandomGenerator } from '../generators/generator.js';
import { philox } from '../generators/philox.js';
import { checkGenerator, Placement } from '../generators/placement.js';
import type { Seed } from '../generators/seed.js';
import { storageBuffer, writeBuffer } from '../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, spread, submit } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import { compile } from '../gpu/kernel.js';
import { pace } from '../gpu/pace.js';
import { Streams } from '../rng/streams.js';
import type { Model } from './models.js';
import { Packing } from './packing.js';

const UPDATES = ['heat-bath', 'metropolis'] as const;

/** How spins are updated. */
export type Update = (typeof UPDATES)[number];

/** Options of {@link createLattice}. */
export interface LatticeOptions {
  model: Model;
  /** Two even sides. The lattice is periodic. */
  size: readonly number[];
  /** One inverse temperature, or several that run side by side. */
  beta: number | readonly number[];
  /** The default is `heat-bath`. */
  update?: Update;
  /** Independent copies at each beta. The default is 1. */
  replicas?: number;
  /** Random spins (the default), or all up. */
  start?: 'hot' | 'cold';
  /** The default is `philox()`. */
  generator?: RandomGenerator;
  /** Without one, a fresh seed is drawn. */
  seed?: Seed;
}

export const LATTICE_OPTIONS = ['model', 'size', 'beta', 'update', 'replicas', 'start', 'generator', 'seed'] as const;

/** {@link LatticeOptions} with every default filled in. */
export type LatticeSettings = Required<Omit<LatticeOptions, 'beta' | 'seed'>> & {
  beta: readonly number[];
  seed: string;
};

/** Per site, for each measurement and within it for each replica, by beta. */
export interface Measurements {
  energy: Float64Array;
  magnetization: Float64Array;
}

function settle(options: LatticeOptions): Omit<LatticeSettings, 'seed'> {
  const { model, size, beta, update = 'heat-bath', replicas = 1, start = 'hot', generator = philox() } = options;
  if (model?.name !== 'ising:field=0,coupling=1') refuse('model', 'a model, such as ising()', model);
  if (
    !Array.isArray(size) ||
    size.length !== 2 ||
    size.some((side) => checkInteger('a side', side, 2, 2 ** 20) % 2 !== 0)
  ) {
    refuse('size', 'two even sides, since a checkerboard needs them', size);
  }
  checkInteger('the number of sites', size[0] * size[1], 4, 2 ** 31 - 1);
  const betas: readonly number[] = Array.isArray(beta) ? beta : [beta];
  if (betas.length === 0) refuse('beta', 'at least one number', beta);
  return {
    model,
    size: [...size],
    beta: betas.map((value) => checkNumber('beta', value, { least: 0 })),
    update: checkChoice('update', update, UPDATES),
    replicas: checkInteger('replicas', replicas, 1, Math.floor(2 ** 20 / betas.length)),
    start: checkChoice('start', start, ['hot', 'cold']),
    generator: checkGenerator(generator),
  };
}

/** One entry of `rules` in shaders/lattice/ising-update.wgsl. */
function ruleFor(update: Update, beta: number): number[] {
  // At beta = 0 every Metropolis move is free, and is accepted with chance one half as in the heat bath.
  const bath = update === 'heat-bath' || beta === 0;
  const chance = (cost: number): number => (bath ? 1 / (1 + Math.exp(beta * cost)) : Math.exp(-beta * cost));
  return [...[8, 4].map((cost) => Math.min(Math.round(chance(cost) * 2 ** 32), 0xffffffff)), bath ? 0xffffffff : 0, 0];
}

/** The most counts that are gathered on the device between two readbacks. */
const COUNT_WORDS = 2 ** 21;

/** Replicas of a lattice on a device, from {@link createLattice}. */
export class Lattice {
  readonly settings: LatticeSettings;
  readonly #streams: Streams;
  readonly #packing: Packing;
  readonly #spins: GPUBuffer;
  readonly #sweep: Dispatch[];
  readonly #turns = new Turns('Lattice');

  /** @internal */
  constructor(settings: LatticeSettings, streams: Streams, packing: Packing, spins: GPUBuffer) {
    this.settings = settings;
    this.#streams = streams;
    this.#packing = packing;
    this.#spins = spins;
    const { memory } = streams;
    const kernel = memory.compile(updateShader);
    const rules = Uint32Array.from(settings.beta.flatMap((beta) => ruleFor(settings.update, beta)));
    const count = memory.placement.streams;
    const span =
      count *
      Math.max(1, Math.min(Math.floor(LOOP_BUDGET / (12 * (1 + memory.loopsPerDraw))), Math.floor(2 ** 19 / count)));
    this.#sweep = [0, 1].flatMap((colour) =>
      Array.from({ length: Math.ceil(packing.cells / span) }, (_, i) => {
        const work = Uint32Array.of(colour, i * span, Math.min((i + 1) * span, packing.cells));
        return memory.dispatch(kernel, spread(count), { packing: packing.words, spins, rules, work });
      }),
    );
  }

  get #replicas(): number {
    return this.settings.replicas * this.settings.beta.length;
  }

  /** Does some sweeps. */
  step(sweeps: number, options: WorkOptions = {}): Promise<void> {
    return this.#turns.take(() =>
      pace(checkInteger('sweeps', sweeps, 0), { ...options, first: 1, most: 2048 }, async (_, count) => {
        await submit(this.#streams.memory.device, Array<Dispatch[]>(count).fill(this.#sweep).flat());
        await this.#streams.memory.settle();
      }),
    );
  }

  /** Does `count` measurements, each after `every` sweeps. */
  record(count: number, every: number, options: WorkOptions = {}): Promise<Measurements> {
    return this.#turns.take(async () => {
      const { memory } = this.#streams;
      const { device } = memory;
      const replicas = this.#replicas;
      const sites = this.settings.size[0] * this.settings.size[1];
      checkInteger('the measurements, over all replicas,', count * replicas, 0, 2 ** 27);
      checkInteger('the sweeps between measurements', every, 0, 2 ** 16);
      const found = { energy: new Float64Array(count * replicas), magnetization: new Float64Array(count * replicas) };
      const kernel = compile(device, measureShader);
      const parts = Math.ceil(this.#packing.plane / 16);
      const sweeps = Array<Dispatch[]>(every).fill(this.#sweep).flat();
      const most = Math.min(2048 / Math.max(1, every), COUNT_WORDS / (2 * replicas));
      await pace(count, { ...options, first: 1, most }, async (done, batch) => {
        const counts = await guarded(device, () => storageBuffer(device, 'measurements', 8 * batch * replicas));
        try {
          const resources = { packing: this.#packing.words, spins: this.#spins, counts };
          const measure = (i: number): Dispatch => ({
            kernel,
            workgroups: spread(parts * replicas),
            resources: { ...resources, measurement: Uint32Array.of(2 * i * replicas, parts, replicas) },
          });
          await submit(device, Array.from({ length: batch }, (_, i) => [...sweeps, measure(i)]).flat());
          const words = await memory.read([{ buffer: counts }], ([bytes]) => new Uint32Array(bytes.slice().buffer));
          for (let i = 0; i < batch * replicas; i++) {
            found.energy[done * replicas + i] = (2 * words[2 * i]) / sites - 2;
            found.magnetization[done * replicas + i] = (2 * words[2 * i + 1]) / sites - 1;
          }
        } finally {
          counts.destroy();
        }
      });
      return found;
    });
  }

  #words(): Promise<Uint32Array> {
    return this.#streams.memory.read([{ buffer: this.#spins }], ([bytes]) => new Uint32Array(bytes.slice().buffer));
  }

  /** The bit of each site of a replica, with x running fastest. */
  #bitsOf(replica: number): Float64Array {
    checkInteger('replica', replica, 0, this.#replicas - 1);
    const [width, height] = this.settings.size;
    return Float64Array.from({ length: width * height }, (_, i) =>
      this.#packing.bitOf(replica, i % width, Math.floor(i / width)),
    );
  }

  /** The spins of one replica, ±1, with x running fastest. Replicas are numbered through all betas. */
  read(replica = 0): Promise<Int8Array> {
    return this.#turns.take(async () => {
      const words = await this.#words();
      return Int8Array.from(this.#bitsOf(replica), (bit) => 2 * ((words[Math.floor(bit / 32)] >>> (bit % 32)) & 1) - 1);
    });
  }

  /** Sets the spins of one replica. */
  write(spins: ArrayLike<number>, replica = 0): Promise<void> {
    return this.#turns.take(async () => {
      const places = this.#bitsOf(replica);
      if (spins?.length !== places.length) refuse('the number of spins', String(places.length), spins?.length);
      const words = await this.#words();
      places.forEach((bit, site) => {
        if (Math.abs(spins[site]) !== 1) refuse(`spin ${site}`, '1 or -1', spins[site]);
        const [at, mask] = [Math.floor(bit / 32), 1 << (bit % 32)];
        words[at] = spins[site] > 0 ? words[at] | mask : words[at] & ~mask;
      });
      writeBuffer(this.#streams.memory.device, this.#spins, 0, words);
    });
  }

  /** Frees the memory on the device. */
  dispose(): void {
    this.#turns.close();
    this.#streams.dispose();
    this.#spins.destroy();
  }
}

/** Puts replicas of a lattice on a device. */
export async function createLattice(device: GPUDevice, options: LatticeOptions & WorkOptions): Promise<Lattice> {
  checkOptions('createLattice', options, [...LATTICE_OPTIONS, ...WORK_OPTIONS]);
  const settings = settle(options);
  const { generator, size, beta, replicas, start } = settings;
  const packing = new Packing(size, beta.length, replicas);
  const placement = new Placement({
    generator,
    seed: options.seed,
    streams: Math.min(packing.cells, generator.layout.defaultStreams),
  });
  const spins = await guarded(device, () =>
    storageBuffer(device, `${replicas * beta.length} lattices of ${size.join('x')}`, 32 * packing.cells),
  );
  let streams: Streams | undefined;
  try {
    streams = await Streams.open(device, placement, { signal: options.signal });
    if (start === 'cold') writeBuffer(device, spins, 0, new Uint32Array(spins.size / 4).fill(0xffffffff));
    else {
      const { dispatches, commit } = streams.plan(bits(), spins.size / 4, spins, 0);
      await submit(device, dispatches);
      commit();
    }
    return new Lattice({ ...settings, seed: placement.seed as string }, streams, packing, spins);
  } catch (error) {
    streams?.dispose();
    spins.destroy();
    throw error;
  }
}
