// The replicas of an anneal on a device. A set bit is a spin of −1.
import energyShader from '../../../shaders/lattice/anneal/energy.wgsl';
import selectShader from '../../../shaders/lattice/anneal/select.wgsl';
import startShader from '../../../shaders/lattice/anneal/start.wgsl';
import sweepShader from '../../../shaders/lattice/anneal/sweep.wgsl';
import type { Placement } from '../../generators/placement.js';
import type { Resource } from '../../gpu/bindings.js';
import { restoreBuffer, writeBuffer } from '../../gpu/buffers.js';
import { type Dispatch, LOOP_BUDGET, submit, SUBMIT_LOOPS } from '../../gpu/dispatch.js';
import { guarded } from '../../gpu/guard.js';
import type { Kernel } from '../../gpu/kernel.js';
import { launchShapes } from '../../gpu/launch.js';
import { constants, type WgslModule } from '../../gpu/link.js';
import type { Scope } from '../../gpu/scope.js';
import { openOrLoadStreams, saveStreams } from '../../rng/snapshot.js';
import type { Streams } from '../../rng/streams.js';
import { MAX_WORKGROUP, type RowLayout } from './layout.js';

/** The replicas that share a word. */
export const GROUP = 32;

export const groupBytes = ({ loops, lanes }: RowLayout): number => 4 * (loops.length * lanes + 1);

/** A temperature, in the units of the rows, as `needed` in sweep.wgsl takes it. */
export function packTemperature(temperature: number): number {
  // The shader's logarithms are to base 2, in units of 2^-11, and it compares half the cost of a flip.
  let multiplier = (temperature * Math.LN2) / 2 ** 11;
  let shift = 1;
  for (; multiplier < 2 ** 15 && shift < 31; shift++) multiplier *= 2;
  return ((Math.min(Math.floor(multiplier), 0xffff) << 16) | shift) >>> 0;
}

/** A sweep at a temperature, or a tournament in which each replica meets the one that is `rival` further along its word. */
export type AnnealMove = { temperature: number } | { rival: number };

export class Annealer {
  readonly replicas: number;
  readonly #streams: Streams;
  readonly #layout: RowLayout;
  readonly #buffers: Record<'spins' | 'rows' | 'entries' | 'sizes' | 'inner', GPUBuffer>;
  /** Tournaments use the two in turn. */
  readonly #energies: GPUBuffer[];
  readonly #kernels: Record<'start' | 'sweep' | 'energy' | 'select', Kernel>;
  readonly #workgroups: number;

  private constructor(scope: Scope, streams: Streams, layout: RowLayout) {
    const { lanes, rows, entries, sizes, inner } = layout;
    const threads = streams.memory.placement.streams;
    const groups = threads / lanes;
    this.replicas = GROUP * groups;
    this.#streams = streams;
    this.#layout = layout;
    this.#buffers = {
      spins: scope.allocate(`the spins of ${this.replicas} replicas`, groups * groupBytes(layout)),
      rows: scope.upload('the vertices', rows),
      entries: scope.upload('the edges', entries),
      sizes: scope.upload('the weights', sizes ?? new Uint32Array(4)),
      inner: scope.upload('the weights within blocks', inner ?? new Int32Array(4)),
    };
    this.#energies = [0, 1].map(() => scope.allocate('the energies', 8 * this.replicas));
    // A workgroup has whole groups, and no idle invocations.
    const wanted = Math.min(launchShapes(scope.device).latticeWorkgroup, threads & -threads);
    const workgroup = Math.min(Math.max(lanes, wanted), MAX_WORKGROUP);
    this.#workgroups = threads / workgroup;
    const settings = constants({
      WORKGROUP: workgroup,
      FIELD_BITS: layout.fieldBits,
      ENTRY_BITS: layout.entryBits,
      ONE_COLOUR: lanes > MAX_WORKGROUP,
      BLOCKS: layout.blocks,
    });
    const compile = (main: WgslModule): Kernel => streams.memory.compile(main, settings);
    this.#kernels = {
      start: compile(startShader),
      sweep: compile(sweepShader),
      energy: compile(energyShader),
      select: compile(selectShader),
    };
  }

  /** `placement` has a stream for each lane of each group. `saved` is what `save` gave. */
  static async open(
    scope: Scope,
    layout: RowLayout,
    placement: Placement,
    saved?: Uint8Array[],
    signal?: AbortSignal,
  ): Promise<Annealer> {
    const streams = scope.own(await openOrLoadStreams(scope.device, placement, saved?.[0], { signal }));
    return guarded(scope.device, () => {
      const annealer = new Annealer(scope, streams, layout);
      if (saved) restoreBuffer(scope.device, annealer.#buffers.spins, saved[1]);
      return annealer;
    });
  }

  /** `passes` over all steps, as dispatches that keep within the budget of loops. `more` is told the passes in each. */
  #passes(
    kernel: Kernel,
    passes: number,
    draws: number,
    more: (pass: number, last: number) => Record<string, Resource> = () => ({}),
  ): Dispatch[] {
    const { memory } = this.#streams;
    const { lanes, loops, colourStarts, placeBits } = this.#layout;
    const steps = loops.length;
    // No command buffer can be shorter than a dispatch, and a GPU runs only some of the workgroups at once.
    const budget = Math.min(LOOP_BUDGET, (32 * SUBMIT_LOOPS) / this.#workgroups);
    const cutsAtColours = lanes > MAX_WORKGROUP && kernel === this.#kernels.sweep;
    const dispatches: Dispatch[] = [];
    for (let at = 0; at < passes * steps;) {
      const first = at;
      let planned = 0;
      do planned += loops[at++ % steps] + draws * memory.loopsPerDraw;
      while (
        at < passes * steps &&
        planned + loops[at % steps] < budget &&
        !(cutsAtColours && colourStarts.has(at % steps))
      );
      const span = Uint32Array.of(steps * lanes + 1, lanes, first % steps, at - first, placeBits);
      const resources = {
        ...this.#buffers,
        short_entries: this.#buffers.entries,
        span,
        ...more(Math.floor(first / steps), Math.floor((at - 1) / steps)),
      };
      dispatches.push(memory.dispatch(kernel, [this.#workgroups], resources, planned));
    }
    return dispatches;
  }

  randomize(): Promise<void> {
    return submit(this.#streams.memory.device, this.#passes(this.#kernels.start, 1, 1));
  }

  /** Submits dispatches that begin with the first buffer of energies at zero. */
  #submit(dispatches: Dispatch[]): Promise<void> {
    const { device } = this.#streams.memory;
    writeBuffer(device, this.#energies[0], 0, new Uint8Array(8 * this.replicas));
    return submit(device, dispatches);
  }

  /** Makes the moves, and waits for them. */
  async move(moves: readonly AnnealMove[]): Promise<void> {
    const { sweep, energy, select } = this.#kernels;
    const parts: Dispatch[][] = [];
    let waiting: number[] = [];
    const addSweeps = (): void => {
      const packed = Uint32Array.from(waiting);
      parts.push(
        this.#passes(sweep, packed.length, GROUP, (first, last) => ({
          temperatures: packed.subarray(first, last + 1),
        })),
      );
      waiting = [];
    };
    let [energies, next] = this.#energies;
    for (const move of moves) {
      if ('temperature' in move) {
        waiting.push(packTemperature(move.temperature / this.#layout.unit));
        continue;
      }
      addSweeps();
      const resources = { energies, next_energies: next, distance: Uint32Array.of(move.rival) };
      for (const kernel of [energy, select]) parts.push(this.#passes(kernel, 1, 0, () => resources));
      [energies, next] = [next, energies];
    }
    addSweeps();
    await this.#submit(parts.flat());
    await this.#streams.memory.settle();
  }

  /** The weight of each replica's unsatisfied couplings, in the units of the rows. */
  async energies(): Promise<Float64Array> {
    const [energies] = this.#energies;
    await this.#submit(this.#passes(this.#kernels.energy, 1, 0, () => ({ energies })));
    return this.#streams.memory.read([{ buffer: energies }], ([bytes]) => {
      const words = new Uint32Array(bytes.buffer, bytes.byteOffset, 2 * this.replicas);
      return new Float64Array(this.replicas).map((_, replica) => words[2 * replica] + 2 ** 32 * words[2 * replica + 1]);
    });
  }

  /** The spins of some replicas, by vertex. */
  states(replicas: readonly number[]): Promise<Int8Array[]> {
    const { places } = this.#layout;
    const size = groupBytes(this.#layout);
    const groups = [...new Set(replicas.map((replica) => Math.floor(replica / GROUP)))];
    const ranges = groups.map((group) => ({ buffer: this.#buffers.spins, offset: group * size, size }));
    return this.#streams.memory.read(ranges, (parts) =>
      replicas.map((replica) => {
        const bytes = parts[groups.indexOf(Math.floor(replica / GROUP))];
        const words = new Uint32Array(bytes.buffer, bytes.byteOffset, size / 4);
        const spins = new Int8Array(places.length);
        for (let i = 0; i < spins.length; i++) spins[i] = 1 - 2 * ((words[places[i]] >>> (replica % GROUP)) & 1);
        return spins;
      }),
    );
  }

  async save(): Promise<Uint8Array[]> {
    const streams = await saveStreams(this.#streams);
    return this.#streams.memory.read([{ buffer: this.#buffers.spins }], ([bytes]) => [streams, bytes.slice()]);
  }
}
