import { isMainThread } from 'node:worker_threads';
import { checkChoice, checkOptions, refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { describeDevice, type DeviceInfo } from '../gpu/adapter.js';
import { preparers } from '../gpu/readback.js';
import { allAdapters, DEVICE_KINDS, type DeviceKind, firstAdapter, type FoundAdapter, instances } from './adapters.js';
import { loadDawn, WORKER_ADVICE } from './dawn.js';
import { hugePageAdviser } from './huge-pages.js';

/** Options of {@link openDevice}. */
export interface DeviceOptions {
  /** Which kind to open. The default is the variable `MONTEGPU_DEVICE`, or else `auto`: the first that is there. */
  kind?: DeviceKind | 'auto';
  /**
   * Which adapter to open: its index in {@link listDevices}, or part of its name, where case and punctuation do not
   * count. The default is the variable `MONTEGPU_ADAPTER`, or else the first of its kind.
   */
  adapter?: number | string;
  /** For your own shaders, as in `requestDevice`. montegpu needs none beyond the defaults. */
  requiredLimits?: Record<string, number>;
  requiredFeatures?: GPUFeatureName[];
}

/** An entry of {@link listDevices}. */
export interface ListedDevice extends DeviceInfo {
  kind: DeviceKind;
  /** Set if it cannot be chosen, because Dawn cannot tell it from an earlier one, as with identical cards. */
  hidden?: true;
}

/** Taken wherever they are offered. The first gives a device the limits of core WebGPU. */
const WELCOME_FEATURES: GPUFeatureName[] = ['core-features-and-limits', 'subgroups', 'timestamp-query'];

const ADVICE: Record<DeviceKind, string> = {
  hardware: 'for a GPU, install its Vulkan, Metal or Direct3D 12 driver',
  llvmpipe: 'for llvmpipe on Debian or Ubuntu, run `apt-get install libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri`',
  swiftshader:
    'for SwiftShader on Linux x64, which is slower but needs no root, run `npm install @sparticuz/chromium@147`',
};

export const HIDDEN_ADVICE =
  'Dawn chooses by name, and cannot tell it from an earlier adapter. Let the process see that GPU alone. With Mesa on ' +
  'Linux, DRI_PRIME=pci-0000_02_00_0 MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE=1 does so for the PCI address 02:00.0';

export function noDeviceError(kinds: readonly DeviceKind[] = DEVICE_KINDS): MonteGpuError {
  const advice = kinds.map((kind) => `\n- ${ADVICE[kind]}`).join('');
  const detail = isMainThread ? advice : ` ${WORKER_ADVICE}`;
  return new MonteGpuError(
    'no-device',
    `no WebGPU adapter${kinds.length > 1 ? '' : ` of kind ${kinds[0]}`} was found:${detail}`,
  );
}

/** Names are compared in the form that Dawn gives them: `nvidia-geforce-rtx-4090`. */
const simplify = (name: string): string =>
  name
    .toLowerCase()
    .split(/[^a-z0-9]+/)
    .filter(Boolean)
    .join('-');

function describeFound({ kind, fullName, adapter }: FoundAdapter): ListedDevice {
  if (adapter) return { kind, ...describeDevice(adapter) };
  return { kind, name: simplify(fullName), software: kind !== 'hardware', hidden: true };
}

/** The devices that can be found here, best first. */
export async function listDevices(): Promise<ListedDevice[]> {
  const found = [];
  for (const kind of DEVICE_KINDS) found.push(...(await allAdapters(kind)));
  return found.map(describeFound);
}

/** Text of one or two digits is an index, and longer numbers such as 4090 are parts of names. */
function checkAdapter(wanted: unknown): number | string {
  if (typeof wanted === 'number' && Number.isInteger(wanted) && wanted >= 0) return wanted;
  if (typeof wanted === 'string' && /^\d\d?$/.test(wanted)) return Number(wanted);
  if (typeof wanted === 'string' && simplify(wanted) && !/^-\d+$/.test(wanted)) return wanted;
  return refuse('adapter', 'an index from 0, or part of a name, as `montegpu devices` lists them', wanted);
}

/** A whole name comes before a part of one, so that "RTX 3060" does not stand for an "RTX 3060 Ti". */
function findByName(wanted: string, candidates: FoundAdapter[]): FoundAdapter | undefined {
  const namesOf = (found: FoundAdapter) => [found.fullName, describeFound(found).name].map(simplify);
  const part = simplify(wanted);
  return (
    candidates.find((found) => namesOf(found).some((name) => `-${name}`.endsWith(`-${part}`))) ??
    candidates.find((found) => namesOf(found).some((name) => name.includes(part)))
  );
}

async function chosenAdapter(wanted: number | string, kinds: readonly DeviceKind[]): Promise<GPUAdapter> {
  const all: FoundAdapter[] = [];
  const allowed = () => all.filter(({ kind }) => kinds.includes(kind));
  // The kinds are searched in turn, so that a GPU's owner does not load the software drivers.
  for (const kind of DEVICE_KINDS) {
    all.push(...(await allAdapters(kind)));
    const found = typeof wanted === 'number' ? all[wanted] : findByName(wanted, allowed());
    if (!found || !kinds.includes(found.kind)) continue;
    if (found.adapter) return found.adapter;
    throw new MonteGpuError(
      'no-device',
      `adapter ${all.indexOf(found)} (${found.fullName}) cannot be chosen: ${HIDDEN_ADVICE}`,
    );
  }
  if (allowed().length === 0) throw noDeviceError(kinds);
  const list = allowed().map((found) => `\n- ${all.indexOf(found)}: ${found.fullName}`);
  const ofKind = kinds.length > 1 ? '' : ` of kind ${kinds[0]}`;
  throw new MonteGpuError(
    'no-device',
    `no adapter${ofKind} matches ${JSON.stringify(wanted)}; there are:${list.join('')}`,
  );
}

async function bestAdapter(kinds: readonly DeviceKind[]): Promise<GPUAdapter> {
  for (const kind of kinds) {
    const adapter = await firstAdapter(kind);
    if (adapter) return adapter;
  }
  throw noDeviceError(kinds);
}

/**
 * Opens a WebGPU device through Dawn, and defines WebGPU's globals such as `GPUBufferUsage`. It has the largest buffers
 * that the adapter allows, and core limits, subgroups and timestamp queries if those are offered. An open device does
 * not keep the process alive.
 */
export async function openDevice(options: DeviceOptions = {}): Promise<GPUDevice> {
  checkOptions('openDevice', options, ['kind', 'adapter', 'requiredLimits', 'requiredFeatures']);
  const kind = checkChoice('the kind of device', options.kind ?? (process.env.MONTEGPU_DEVICE || 'auto'), [
    'auto',
    ...DEVICE_KINDS,
  ]);
  const kinds = kind === 'auto' ? DEVICE_KINDS : [kind];
  const wanted = options.adapter ?? (process.env.MONTEGPU_ADAPTER || undefined);
  const adapter = await (wanted === undefined ? bestAdapter(kinds) : chosenAdapter(checkAdapter(wanted), kinds));

  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const requiredLimits = { maxBufferSize, maxStorageBufferBindingSize, ...options.requiredLimits };
  const offered = WELCOME_FEATURES.filter((name) => adapter.features.has(name));
  const requiredFeatures = [...new Set([...offered, ...(options.requiredFeatures ?? [])])];
  const device = await adapter.requestDevice({ requiredLimits, requiredFeatures }).catch((cause: Error) => {
    throw new MonteGpuError('no-device', `${describeDevice(adapter).name} gave no device: ${cause.message}`, { cause });
  });
  instances.set(device, instances.get(adapter) as GPU);
  preparers.set(device, await hugePageAdviser());
  for (const [name, value] of Object.entries((await loadDawn()).globals))
    (globalThis as Record<string, unknown>)[name] ??= value;
  return device;
}
