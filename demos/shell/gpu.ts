// The page's device: opened once, and again whenever it is lost.

export type GpuState =
  | { kind: 'opening' }
  | { kind: 'ready'; device: GPUDevice; recovered: boolean }
  | { kind: 'missing'; reason: string }
  | { kind: 'given-up' };

/** Work that loses the device this often is probably the cause, and a browser would soon ban the site. */
const MOST_LOSSES = 3;
const LOSS_WINDOW_MILLISECONDS = 60_000;
/** After a driver's reset there may be no adapter for a while. */
const RETRY_MILLISECONDS = [250, 1000, 3000];

async function requestDevice(): Promise<GPUDevice> {
  if (!navigator.gpu) {
    throw new Error(
      isSecureContext ? 'This browser does not have it.' : 'Browsers offer it only over HTTPS or on localhost.',
    );
  }
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter)
    throw new Error('This browser has it, but offers no GPU: acceleration may be off, or the driver blocked.');
  return adapter.requestDevice();
}

export class Gpu {
  state: GpuState = { kind: 'opening' };
  readonly #listeners: (() => void)[] = [];
  #losses: number[] = [];

  get device(): GPUDevice | undefined {
    return this.state.kind === 'ready' ? this.state.device : undefined;
  }

  watch(listener: () => void): void {
    this.#listeners.push(listener);
  }

  #enter(state: GpuState): void {
    this.state = state;
    for (const listener of this.#listeners) listener();
  }

  async open(recovered = false): Promise<void> {
    this.#enter({ kind: 'opening' });
    for (const delays = recovered ? [...RETRY_MILLISECONDS] : []; ;) {
      try {
        const device = await requestDevice();
        void device.lost.then(() => this.#recover());
        return this.#enter({ kind: 'ready', device, recovered });
      } catch (error) {
        const delay = delays.shift();
        if (delay === undefined) {
          return this.#enter(recovered ? { kind: 'given-up' } : { kind: 'missing', reason: (error as Error).message });
        }
        await new Promise((resolve) => setTimeout(resolve, delay));
      }
    }
  }

  async #recover(): Promise<void> {
    const now = performance.now();
    this.#losses = [...this.#losses.filter((time) => now - time < LOSS_WINDOW_MILLISECONDS), now];
    if (this.#losses.length < MOST_LOSSES) return this.open(true);
    this.#losses = [];
    this.#enter({ kind: 'given-up' });
  }
}
