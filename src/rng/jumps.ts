// Puts streams at their starts and moves them ahead, on the device.
import registerShader from '../../shaders/rng/jump-register.wgsl';
import stepShader from '../../shaders/rng/jump-step.wgsl';
import type { WorkOptions } from '../base/work.js';
import type { Jump, TableJump } from '../generators/generator.js';
import { storageBuffer } from '../gpu/buffers.js';
import { type Dispatch, spread, submit } from '../gpu/dispatch.js';
import { guarded } from '../gpu/guard.js';
import { launchShapes } from '../gpu/launch.js';
import { fromLimbs, toLimbs } from '../math/modular.js';
import { Header, type StreamMemory } from './memory.js';

/** `count` streams from `source` on, jumped by `steps`, become the streams from `destination` on. */
interface Move {
  source: number;
  destination: number;
  count: number;
  steps: bigint;
  /** Whether it leads to the start of another stream. */
  placing: boolean;
}

/** The jumps in registers that go out together: few enough to keep a dispatch short. */
const REGISTER_BATCH = 2 ** 18;

interface Mover {
  dispatches(move: Move): Dispatch[];
  scratch?: GPUBuffer;
}

const argumentsOf = ({ source, destination, count }: Move, extra = 0) =>
  Uint32Array.of(source, destination, count, extra);

function registerMover(memory: StreamMemory, jump: Extract<Jump, { kind: 'register' }>): Mover {
  const kernel = memory.compile(registerShader, jump.module);
  return {
    dispatches: (move) => [
      memory.dispatch(kernel, spread(move.count), {
        jump: argumentsOf(move),
        coefficients: jump.coefficients(move.steps, move.placing),
      }),
    ],
  };
}

function tableMover(memory: StreamMemory, jump: TableJump, most: number): Mover {
  const shape = jump.convolution(jump, memory.placement.generator.engine.cells - 1);
  const [extend, convolve] = shape.kernels.map((main) => memory.compile(main, ...shape.modules));
  const padded = (count: number): number => Math.ceil(count / 8) * 8;
  const sequence = storageBuffer(memory.device, 'sequences for jumps', 16 * shape.sequenceCells * padded(most));
  return {
    scratch: sequence,
    dispatches(move) {
      const coefficients = new Uint32Array(shape.coefficientWords);
      coefficients.set(jump.coefficients(move.steps, move.placing));
      const resources = { jump: argumentsOf(move, jump.extra?.(move.steps)), coefficients, sequence };
      return [
        memory.dispatch(extend, spread(move.count), resources),
        memory.dispatch(convolve, spread(padded(move.count) * shape.tiles), resources),
      ];
    },
  };
}

/** Carries out moves in order, waiting for the device after each batch. */
async function perform(memory: StreamMemory, moves: Move[], { signal, onProgress }: WorkOptions = {}): Promise<void> {
  const { jump } = memory.placement.generator.engine;
  if (jump.kind === 'counter' || jump.kind === 'none' || moves.length === 0) return;
  const batch = jump.kind === 'table' ? launchShapes(memory.device).jumpBatch : REGISTER_BATCH;
  const total = moves.reduce((sum, { count }) => sum + count, 0);
  let mover: Mover | undefined;
  try {
    const { dispatches } = await guarded(
      memory.device,
      () =>
        (mover =
          jump.kind === 'table' ? tableMover(memory, jump, Math.min(batch, total)) : registerMover(memory, jump)),
    );
    let queued: Dispatch[] = [];
    let [done, reported] = [0, 0];
    for (const { source, destination, count, ...distance } of moves) {
      for (let at = 0; at < count; at += batch) {
        const part = Math.min(batch, count - at);
        queued.push(...dispatches({ source: source + at, destination: destination + at, count: part, ...distance }));
        done += part;
        if (done - reported < batch && done < total) continue;
        signal?.throwIfAborted();
        await submit(memory.device, queued);
        await memory.settle();
        [queued, reported] = [[], done];
        onProgress?.({ done, total });
      }
    }
  } finally {
    mover?.scratch?.destroy();
  }
}

/** Splits a distance into the part that is jumped and the part that is stepped. */
function split(memory: StreamMemory, steps: bigint): { jumped: bigint; stepped: number } {
  const stepped = steps % BigInt(memory.placement.generator.engine.granule);
  return { jumped: steps - stepped, stepped: Number(stepped) };
}

async function step(memory: StreamMemory, outputs: number): Promise<void> {
  if (outputs === 0) return;
  const { streams } = memory.placement;
  const jump = Uint32Array.of(0, 0, streams, outputs);
  await submit(memory.device, [memory.dispatch(memory.compile(stepShader), spread(streams), { jump })]);
}

/**
 * Puts every stream of zeroed memory `skip` outputs after its start. The host places the first; then each pass doubles
 * the number in place, at the cost of one jump a stream.
 */
export async function openStreams(memory: StreamMemory, skip: bigint, options: WorkOptions): Promise<void> {
  const { placement } = memory;
  const { jumped, stepped } = split(memory, skip);
  if (placement.generator.engine.jump.kind === 'counter') {
    memory.write(Header.counter, placement.twin(0, jumped).words());
  } else {
    const moves: Move[] = [];
    for (const { first, count } of placement.runs()) {
      memory.writeStream(first, placement.twin(first, jumped).words());
      for (let bit = 0, open = 1; open < count; bit++, open *= 2) {
        moves.push({
          source: first,
          destination: first + open,
          count: Math.min(open, count - open),
          steps: placement.stride(bit),
          placing: true,
        });
      }
    }
    await perform(memory, moves, options);
  }
  await step(memory, stepped);
}

/** Moves every stream ahead by `steps`. */
export async function skipStreams(memory: StreamMemory, steps: bigint): Promise<void> {
  const { jumped, stepped } = split(memory, steps);
  if (memory.placement.generator.engine.jump.kind === 'counter') {
    const counter = { buffer: memory.buffer, offset: 4 * Header.counter, size: 16 };
    const before = await memory.read([counter], ([bytes]) => fromLimbs(bytes, 8));
    memory.write(Header.counter, toLimbs(before + jumped / 4n, 4));
  } else if (jumped > 0n) {
    await perform(memory, [
      { source: 0, destination: 0, count: memory.placement.streams, steps: jumped, placing: false },
    ]);
  }
  await step(memory, stepped);
}
