// One side of the race.
import { analyzeSeries } from 'montegpu/analysis';
import { createLattice, ising, ISING_CRITICAL_BETA } from 'montegpu/lattice';
import { UPDATES } from '../../shared/choices.js';
import { flashGuard, latticeCanvas, viewLattice } from '../../shared/lattice-view.js';
import { element, Readouts } from '../../shell/dom.js';
import { compact, fixed, whole } from '../../shell/format.js';
import { Pacer } from '../../shell/pacer.js';
import type { Run } from '../../shell/task.js';

export interface Runner {
  readonly sweeps: number;
  readonly pacer: Pacer;
  /** Thinned for a logarithmic axis. */
  readonly trace: [sweeps: number, energy: number][];
  /** Does that many sweeps, or those that are left, and shows the result. */
  advance(count: number): Promise<void>;
}

interface Course {
  update: keyof typeof UPDATES;
  size: number;
  seed: number;
  /** The mean energy. */
  exact: number;
  sweeps: number;
}

const TRACE_GROWTH = 1.02;
const ANALYSIS_GROWTH = 1.2;
/**
 * Wolff's sweeps are tuned to cover the lattice once, which they cannot be while a hot start orders. So the start is a
 * warm-up, of about this many sweeps, which count but are measured only at their end.
 */
const WOLFF_WARM_UP = 16;

function memoryOf(magnetizations: number[]): string {
  const { tau, count } = analyzeSeries(magnetizations.slice(magnetizations.length >> 1));
  // A series that is too short for its correlations underestimates them.
  return `${count < 50 * tau ? '>' : '≈'} ${compact(Number(tau.toPrecision(2)))} sweeps`;
}

export class Lane {
  readonly colour: string;
  readonly element: HTMLElement;
  readonly #title = element('h2');
  readonly #canvas = latticeCanvas('The lattice');
  readonly #readouts = new Readouts({ sweeps: 'Sweeps', seconds: 'Time', arrival: 'Arrived after', memory: 'Memory' });

  constructor(colour: string) {
    this.colour = this.#title.style.color = colour;
    this.element = element('section', { class: 'card' }, this.#title, this.#canvas, this.#readouts.element);
  }

  reset(update: Course['update']): void {
    this.#title.textContent = this.element.ariaLabel = UPDATES[update];
    this.#readouts.clear();
  }

  async open(run: Run, { update, size, seed, exact, sweeps }: Course): Promise<Runner> {
    const { device, signal } = run;
    const readouts = this.#readouts;

    const options = { model: ising(), size: [size, size], beta: ISING_CRITICAL_BETA, update, seed, signal };
    const lattice = run.own(await createLattice(device, options));
    const draw = await viewLattice(run, this.#canvas, lattice, 2);
    await draw();
    // This waits for the shaders to compile, which is no part of the race.
    await lattice.record(1, 0);
    const pacer = new Pacer();
    const mayChange = flashGuard(lattice);
    const trace: Runner['trace'] = [];
    const magnetizations: number[] = [];
    let [arrived, analysed] = [false, 32];

    async function sweep(count: number) {
      if (update !== 'wolff' || lattice.sweeps > 0) return lattice.record(count, 1, { signal });
      await lattice.warmUp(WOLFF_WARM_UP, { signal });
      return lattice.record(1, 0);
    }

    return {
      pacer,
      trace,
      get sweeps() {
        return lattice.sweeps;
      },
      async advance(most) {
        const count = Math.min(most, sweeps - lattice.sweeps);
        // What the device still has to draw must not go on this lane's clock.
        await device.queue.onSubmittedWorkDone();
        const { energy, absMagnetization } = await pacer.time(count, () => sweep(count));
        energy.forEach((value, i) => {
          const done = lattice.sweeps - energy.length + i + 1;
          magnetizations.push(absMagnetization[i]);
          if (done >= TRACE_GROWTH * (trace.at(-1)?.[0] ?? 0)) trace.push([done, value]);
          if (!arrived && (arrived = value <= exact)) readouts.show({ arrival: `${whole(done)} sweeps` });
        });
        if (mayChange() || lattice.sweeps === sweeps) await draw();
        readouts.show({ sweeps: whole(lattice.sweeps), seconds: `${fixed(pacer.seconds, 1)} s` });
        if (lattice.sweeps >= Math.min(sweeps, ANALYSIS_GROWTH * analysed)) {
          analysed = lattice.sweeps;
          readouts.show({ memory: memoryOf(magnetizations), ...(!arrived && { arrival: 'not yet' }) });
        }
      },
    };
  }
}
