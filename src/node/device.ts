import { checkChoice, checkOptions } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { describeDevice, type DeviceInfo } from '../gpu/adapter.js';
import { preload, silencer } from './native.js';
import { findSwiftShader } from './swiftshader.js';

export const DEVICE_KINDS = ['hardware', 'llvmpipe', 'swiftshader'] as const;

/** A way to get a device. They are tried in this order. */
export type DeviceKind = (typeof DEVICE_KINDS)[number];

/** Options of {@link openDevice}. */
export interface DeviceOptions {
  /** Which kind to open. The default is the variable `MONTEGPU_DEVICE`, or else `auto`: the first that is there. */
  kind?: DeviceKind | 'auto';
  /** For your own shaders, as in `requestDevice`. montegpu needs none beyond the defaults. */
  requiredLimits?: Record<string, number>;
  requiredFeatures?: GPUFeatureName[];
}

const ADVICE: Record<DeviceKind, string> = {
  hardware: 'for a GPU, install its Vulkan, Metal or Direct3D 12 driver',
  llvmpipe: 'for llvmpipe on Debian or Ubuntu, run `apt-get install libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri`',
  swiftshader:
    'for SwiftShader on Linux x64, which is slower but needs no root, run `npm install @sparticuz/chromium@147`',
};

export function noDeviceError(kinds: readonly DeviceKind[] = DEVICE_KINDS): MonteGpuError {
  const advice = kinds.map((kind) => `\n- ${ADVICE[kind]}`).join('');
  return new MonteGpuError(
    'no-device',
    `no WebGPU adapter${kinds.length > 1 ? '' : ` of kind ${kinds[0]}`} was found:${advice}`,
  );
}

/** Dawn's objects die with their instance, so each adapter and device holds on to its own, and nothing else does. */
const instances = new WeakMap<GPUAdapter | GPUDevice, GPU>();

async function loadDawn(): Promise<typeof import('webgpu')> {
  try {
    return await import('webgpu');
  } catch (cause) {
    const reason = (cause as Error).message.split('\n')[0];
    throw new MonteGpuError('no-device', `Dawn could not be loaded (${reason}); run \`npm install webgpu\``, { cause });
  }
}

/** Sets environment variables, which drivers read as they load, for the length of some synchronous calls. */
function withEnvironment<T>(variables: Record<string, string>, calls: () => T): T {
  const before = Object.keys(variables).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, variables);
  try {
    return calls();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

async function request(flags: string[], variables: Record<string, string> = {}): Promise<GPUAdapter | undefined> {
  const [{ create }, quietly] = await Promise.all([loadDawn(), silencer()]);
  // A core adapter serves a request for compatibility as well.
  const options: GPURequestAdapterOptions = { featureLevel: 'compatibility', powerPreference: 'high-performance' };
  let gpu!: GPU;
  const adapter = await withEnvironment(variables, () =>
    quietly(() => (gpu = create(flags)).requestAdapter(options)),
  ).catch(() => null);
  if (adapter) instances.set(adapter, gpu);
  return adapter ?? undefined;
}

async function findAdapter(kind: DeviceKind): Promise<GPUAdapter | undefined> {
  const openGl = async () =>
    process.platform === 'linux' ? request(['backend=opengles'], { EGL_PLATFORM: 'surfaceless' }) : undefined;
  const only = (software: boolean, adapter?: GPUAdapter) =>
    adapter && describeDevice(adapter).software === software ? adapter : undefined;
  if (kind === 'hardware') return only(false, await request([])) ?? only(false, await openGl());
  if (kind === 'llvmpipe') {
    const variables = { EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' };
    return process.platform === 'linux' ? only(true, await request(['backend=opengles'], variables)) : undefined;
  }
  const files = findSwiftShader();
  // Without the package, the system may have a software driver that Dawn accepts.
  if (!files) return only(true, await request([]));
  await preload(files.loader);
  return request(['backend=vulkan'], { VK_ICD_FILENAMES: files.driver, VK_DRIVER_FILES: files.driver });
}

/** The devices that {@link openDevice} can open here, best first. */
export async function listDevices(): Promise<(DeviceInfo & { kind: DeviceKind })[]> {
  const found = [];
  for (const kind of DEVICE_KINDS) {
    const adapter = await findAdapter(kind);
    if (adapter) found.push({ kind, ...describeDevice(adapter) });
  }
  return found;
}

/**
 * Opens a WebGPU device through Dawn, with the largest buffers that it allows, and defines WebGPU's globals such as
 * `GPUBufferUsage`. An open device does not keep the process alive.
 */
export async function openDevice(options: DeviceOptions = {}): Promise<GPUDevice> {
  checkOptions('openDevice', options, ['kind', 'requiredLimits', 'requiredFeatures']);
  const wanted = checkChoice('the kind of device', options.kind ?? (process.env.MONTEGPU_DEVICE || 'auto'), [
    'auto',
    ...DEVICE_KINDS,
  ]);
  const kinds = wanted === 'auto' ? DEVICE_KINDS : [wanted];
  for (const kind of kinds) {
    const adapter = await findAdapter(kind);
    if (!adapter) continue;
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const requiredLimits = { maxBufferSize, maxStorageBufferBindingSize, ...options.requiredLimits };
    const device = await adapter
      .requestDevice({ requiredLimits, requiredFeatures: options.requiredFeatures ?? [] })
      .catch((cause: Error) => {
        throw new MonteGpuError('no-device', `${describeDevice(adapter).name} gave no device: ${cause.message}`, {
          cause,
        });
      });
    instances.set(device, instances.get(adapter) as GPU);
    for (const [name, value] of Object.entries((await loadDawn()).globals))
      (globalThis as Record<string, unknown>)[name] ??= value;
    return device;
  }
  throw noDeviceError(kinds);
}
