// Turns WebGPU's out-of-band failures into rejected promises.
import { refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';

const losses = new WeakMap<GPUDevice, { info?: GPUDeviceLostInfo }>();

function lossOf(device: GPUDevice): GPUDeviceLostInfo | undefined {
  let loss = losses.get(device);
  if (!loss) {
    const watched = (loss = {} as { info?: GPUDeviceLostInfo });
    losses.set(device, watched);
    void device.lost.then((info) => (watched.info = info));
  }
  return loss.info;
}

export function lostError(device: GPUDevice, cause?: unknown): MonteGpuError {
  const detail = lossOf(device)?.message.trim();
  const message = `the GPU device was lost${detail ? ` (${detail})` : ''}; open a new one and restore a snapshot`;
  return new MonteGpuError('device-lost', message, { cause });
}

/** Throws unless `device` is a WebGPU device that is not known to be lost. */
export function checkDevice(device: GPUDevice): void {
  if (typeof device?.createComputePipeline !== 'function') refuse('device', 'a GPUDevice', device);
  if (lossOf(device)) throw lostError(device);
}

const SCOPES = [
  ['internal', 'validation'],
  ['validation', 'validation'],
  ['out-of-memory', 'out-of-memory'],
] as const;

/**
 * Runs synchronous WebGPU calls at once, and rejects if the device objects to any of them.
 * Lack of memory is reported first, since it makes later calls invalid.
 */
export async function guarded<T>(device: GPUDevice, calls: () => T): Promise<T> {
  checkDevice(device);
  for (const [filter] of SCOPES) device.pushErrorScope(filter);
  let result: T;
  let verdicts: Promise<GPUError | null>[];
  try {
    result = calls();
  } finally {
    verdicts = SCOPES.map(() => device.popErrorScope().catch(() => null));
  }
  const errors = await Promise.all(verdicts);
  const first = errors.findIndex((error) => error !== null);
  if (first >= 0) {
    const code = SCOPES[SCOPES.length - 1 - first][1];
    const lead = code === 'validation' ? 'WebGPU refused a call' : 'the GPU is out of memory';
    throw new MonteGpuError(code, `${lead}: ${errors[first]?.message.trim()}`);
  }
  checkDevice(device);
  return result;
}
