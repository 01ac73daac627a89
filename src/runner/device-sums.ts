// Keeps the sums of a run on the device, so that no measurement is read back.
import columnsShader from '../../shaders/runner/sums/columns.wgsl';
import { MonteGpuError } from '../base/errors.js';
import type { Range } from '../gpu/buffers.js';
import { type Dispatch, spread } from '../gpu/dispatch.js';
import { compile, type Kernel } from '../gpu/kernel.js';
import { launchShapes } from '../gpu/launch.js';
import { using, type WgslModule } from '../gpu/link.js';
import { readRanges } from '../gpu/readback.js';
import type { Scope } from '../gpu/scope.js';
import { evaluationOrder, type Expression } from './expression.js';
import { measurementsWithin, type Records, type RecordSink, restoreBlocks, type Shape, type Sums } from './records.js';

/** With fewer chains than this, the host sums faster than the few invocations that could. */
const MIN_CHAINS = 256;
/** What a batch costs the host does not depend on its size, so it is as large as these values and bytes of records allow. */
const BATCH_VALUES = 2 ** 23;
const BATCH_BYTES = 2 ** 25;
/** The measurements that one invocation may go through. */
const MAX_BATCH = 4096;
/** Every device can bind this much. */
const MAX_DOUBLES = 2 ** 24;

/** Division by such a number runs no loop. Counting one would cut a batch into more command buffers than it needs. */
const isPowerOfTwo = (part: Expression): boolean =>
  typeof part === 'number' && 2 ** Math.round(Math.log2(part)) === part;

/** `write_columns` of shaders/runner/sums/columns.wgsl, and its `terms`. It returns `flag`. */
function spell(columns: readonly Expression[], flag: Expression): { code: string; terms: Uint32Array; loops: number } {
  const order = evaluationOrder([...columns, flag]);
  const terms = new Uint32Array(2 * order.size);
  let loops = 0;
  const lines = Array.from(order, ([part, i]) => {
    if (typeof part === 'number') {
      new Float64Array(terms.buffer)[i] = part;
      return `let v${i} = terms[${i}];`;
    }
    if ('type' in part) {
      terms.set([part.start, part.stride], 2 * i);
      return `let v${i} = field_${part.type}(${i}u, row);`;
    }
    const { operator, operands } = part;
    const used = operator === 'root' || operator === 'abs' ? [operands[0]] : operands;
    loops += operator === 'root' || (operator === 'divide' && !isPowerOfTwo(operands[1])) ? 57 : 1;
    return `let v${i} = double_${operator}(${used.map((operand) => `v${order.get(operand)}`).join()});`;
  });
  const writes = columns.map((part, column) => `values[row * ${columns.length}u + ${column}u] = v${order.get(part)};`);
  const code = ['fn write_columns(row: u32) -> Double {', ...lines, ...writes, `return v${order.get(flag)}; }`];
  return { code: code.join('\n'), terms, loops };
}

export class DeviceSums implements RecordSink {
  /** It grows once, when the first records have shown their size. */
  maxCount = 1;
  /** The measurements that the scratch has room for. */
  readonly #room: number;
  readonly #device: GPUDevice;
  readonly #shape: Shape;
  readonly #sums: Sums;
  readonly #buffers: Record<string, GPUBuffer> = {};
  /** Kernels by their module, and those of the columns by their text. */
  readonly #kernels = new Map<WgslModule | string, Kernel>();
  #next: number;

  /** Whether to sum on the device. It changes no result. */
  static suits(device: GPUDevice, { points, replicas, columns }: Shape, sums: Sums): boolean {
    const sizes = [points * replicas * columns.length, ...Object.values(sums.arrays).map(({ length }) => length)];
    const fits = Math.max(...sizes, ...Object.values(sums.scratch)) <= MAX_DOUBLES;
    return launchShapes(device).sumsOnDevice && points * replicas >= MIN_CHAINS && fits;
  }

  /** Make it under `guarded`. `sums` hold the first `done` of all `measurements`. */
  constructor(scope: Scope, shape: Shape, sums: Sums, done: number, measurements: number) {
    this.#device = scope.device;
    this.#shape = shape;
    this.#sums = sums;
    this.#next = done;
    this.#room = Math.min(measurementsWithin(shape, BATCH_VALUES), MAX_BATCH, measurements);
    const scratch = { ...sums.scratch, values: shape.points * shape.replicas * shape.columns.length };
    for (const [name, doubles] of Object.entries(scratch))
      this.#buffers[name] = scope.allocate('a batch of measurements', 8 * doubles * this.#room);
    for (const [name, array] of Object.entries(sums.arrays))
      this.#buffers[name] = done > 0 ? scope.upload('sums', array) : scope.allocate('sums', array.byteLength);
    this.#buffers.overflowed = scope.allocate('a flag', 4);
  }

  #kernel(key: WgslModule | string, main: WgslModule): Kernel {
    const kernel = this.#kernels.get(key) ?? compile(this.#device, main);
    this.#kernels.set(key, kernel);
    return kernel;
  }

  dispatches({ range, count, rows, columns, overflow }: Records): Dispatch[] {
    const { points, replicas } = this.#shape;
    const shared = { ...this.#buffers, batch: Uint32Array.of(points, replicas, columns.length, count) };
    const { code, terms, loops } = spell(columns, overflow?.flag ?? 0);
    const kernel = this.#kernel(code, using(columnsShader, { name: 'the columns', code }));
    // The whole buffer is bound, so that one bind group serves every batch.
    const resources = { ...shared, terms, records: { buffer: range.buffer, offset: range.offset } };
    const stages = this.#sums.stages(this.#next, count).filter(({ invocations }) => invocations > 0);
    this.#next += count;
    this.maxCount = Math.max(1, Math.min(this.#room, Math.floor((BATCH_BYTES * count) / range.size)));
    return [
      { kernel, workgroups: spread(rows), resources, loops },
      ...stages.map(({ module, invocations, loops, work, excerpt = 'excerpt' }) => ({
        kernel: this.#kernel(module, module),
        workgroups: spread(invocations),
        resources: { ...shared, excerpt: this.#buffers[excerpt], work: Uint32Array.from(work) },
        loops,
      })),
    ];
  }

  rangeOf({ overflow }: Records): Range | undefined {
    return overflow && { buffer: this.#buffers.overflowed, size: 4 };
  }

  receive({ overflow }: Records, bytes: Uint8Array): () => void {
    if (overflow && bytes[0] !== 0) throw new MonteGpuError('limit', overflow.problem);
    return () => undefined;
  }

  /** Copies the sums to their arrays on the host. The ensemble must have settled. */
  fetch(): Promise<void> {
    const arrays = Object.entries(this.#sums.arrays);
    const ranges = arrays.map(([name, { byteLength }]) => ({ buffer: this.#buffers[name], size: byteLength }));
    return readRanges(this.#device, ranges, (parts) => restoreBlocks(Object.values(this.#sums.arrays), parts));
  }
}
