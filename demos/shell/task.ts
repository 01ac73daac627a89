// Work on the device that begins again whenever its settings, or the device, are replaced.
import { MonteGpuError, type Progress } from 'montegpu';
import { element } from './dom.js';
import type { Gpu } from './gpu.js';

/** One run of a task. */
export interface Run {
  device: GPUDevice;
  /** Aborted once the run is superseded. */
  signal: AbortSignal;
  /** Moves the task's progress bar. */
  onProgress(progress: Progress): void;
  /** Frees a resource when the run ends. */
  own<Resource extends { dispose(): void } | { destroy(): void }>(resource: Resource): Resource;
  /** Waits for the next frame, which a hidden tab does not get. It throws if the run is superseded. */
  frame(): Promise<void>;
}

export class Task {
  /** Its progress and its error. `data-state` is idle, running, done or failed. */
  readonly element: HTMLElement;
  readonly #gpu: Gpu;
  readonly #work: (run: Run) => Promise<void>;
  readonly #bar: HTMLProgressElement;
  readonly #failure = element('pre', { class: 'failure', role: 'alert' });
  #controller = new AbortController();
  #last = Promise.resolve();
  #wanted = false;

  constructor(name: string, gpu: Gpu, work: (run: Run) => Promise<void>) {
    this.#gpu = gpu;
    this.#work = work;
    this.#bar = element('progress', { 'aria-label': `Progress of ${name}`, value: '0' });
    this.element = element('div', { class: 'task', 'data-task': name, 'data-state': 'idle' }, this.#bar, this.#failure);
    // Finished results stay on the page when the device goes.
    gpu.watch(() => this.#wanted && this.restart());
  }

  /** Resolves when the runs that have been asked for so far are over, in whatever way. */
  ended(): Promise<void> {
    return this.#last;
  }

  stop(): void {
    this.#controller.abort();
    this.#wanted = false;
    this.#failure.textContent = '';
    this.#bar.value = 0;
    this.element.dataset.state = 'idle';
  }

  /** Runs never overlap, and of several that wait only the latest begins. */
  restart(): void {
    this.stop();
    this.#wanted = true;
    const { device } = this.#gpu;
    if (!device) return;
    const { signal } = (this.#controller = new AbortController());
    this.element.dataset.state = 'running';
    this.#last = this.#last.then(() => (signal.aborted ? undefined : this.#run(device, signal)));
  }

  async #run(device: GPUDevice, signal: AbortSignal): Promise<void> {
    const releases: (() => void)[] = [];
    try {
      await this.#work({
        device,
        signal,
        onProgress: ({ done, total }) => {
          if (!signal.aborted) this.#bar.value = done / total;
        },
        own(resource) {
          releases.unshift(() => ('dispose' in resource ? resource.dispose() : resource.destroy()));
          return resource;
        },
        frame: () => new Promise(requestAnimationFrame).then(() => signal.throwIfAborted()),
      });
      if (signal.aborted) return;
      this.#wanted = false;
      this.element.dataset.state = 'done';
    } catch (error) {
      // A call can fail just before the loss is announced. The task is still wanted, so the new device restarts it.
      if (signal.aborted || (error instanceof MonteGpuError && error.code === 'device-lost')) return;
      this.#failure.textContent = error instanceof Error ? error.message : String(error);
      this.element.dataset.state = 'failed';
      if (!(error instanceof MonteGpuError)) console.error(error);
    } finally {
      for (const release of releases) release();
    }
  }
}
