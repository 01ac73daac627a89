// The energy of an Ising ring that is cooled and heated again (Prados, Brey and Sánchez-Rey 1997).
import * as Plot from '@observablehq/plot';
import { type CoolingPoint, simulateCooling } from 'montegpu/kinetic';
import { sum } from '../../shared/numbers.js';
import { Chart, COLOURS } from '../../shell/chart.js';
import { card, note, Readouts } from '../../shell/dom.js';
import { fixed, withError } from '../../shell/format.js';
import type { Run } from '../../shell/task.js';

const SPINS = 64;
const REPLICAS = 512;
const [HOT, COLD] = [4, 0.2];
const AXES = {
  x: { label: 'Temperature', domain: [0, HOT] },
  y: { label: 'Energy per spin', domain: [-1, -0.2] },
};

/** The mean energy at each point. Under Glauber dynamics each sine mode of the pair correlation relaxes on its own. */
function exactEnergies(points: CoolingPoint[], barrier: number): number[] {
  const waves = Array.from({ length: SPINS / 2 }, (_, mode) => (Math.PI * (2 * mode + 1)) / SPINS);
  const shares = waves.map(() => 0);
  return points.map(({ temperature, time }, i) => {
    const pull = Math.tanh(2 / temperature);
    const flips = i === 0 ? Infinity : Math.exp(-barrier / temperature) * (time - points[i - 1].time);
    waves.forEach((wave, mode) => {
      const speed = 1 - pull * Math.cos(wave);
      const settled = (2 * pull * Math.sin(wave) ** 2) / (SPINS * speed);
      shares[mode] = settled + (shares[mode] - settled) * Math.exp(-2 * speed * flips);
    });
    return -sum(shares);
  });
}

export class Hysteresis {
  readonly #chart = new Chart('The energy against the temperature, in cooling and in heating', 320).legend({
    Cooling: COLOURS.blue,
    Heating: COLOURS.rose,
    Exact: COLOURS.text,
    Equilibrium: COLOURS.muted,
  });
  readonly #figures = new Readouts({ frozen: `Energy at T = ${COLD}`, exactFrozen: 'Exact', ground: 'In equilibrium' });
  readonly card = card(
    'The cooling loop',
    this.#chart.element,
    this.#figures.element,
    note(
      `${REPLICAS} rings of ${SPINS} spins are cooled at a steady rate, and heated again. Every flip must cross a barrier, so the rings fall behind ` +
        'and freeze with energy to spare, as a glass does. On the way back they lag again, and the curve opens into a loop. Slower cooling gets deeper.',
    ),
  );

  async trace(
    { device, signal, onProgress }: Run,
    options: { rate: number; barrier: number; seed: number },
  ): Promise<void> {
    this.#figures.clear();
    this.#chart.draw(() => AXES);
    const cycle = { ...options, spins: SPINS, hot: HOT, cold: COLD, replicas: REPLICAS, signal, onProgress };
    const { points } = await simulateCooling(device, cycle);
    signal.throwIfAborted();
    const exact = exactEnergies(points, options.barrier);
    const turn = (points.length - 1) / 2;
    const [cooling, heating] = [points.slice(0, turn + 1), points.slice(turn)];
    const measured = { x: 'temperature', y: ({ energy }: CoolingPoint) => energy.mean, strokeWidth: 3 };
    this.#chart.draw(() => ({
      ...AXES,
      marks: [
        Plot.line(cooling, { x: 'temperature', y: 'equilibriumEnergy', stroke: COLOURS.muted, strokeDasharray: '4 4' }),
        Plot.line(cooling, { ...measured, stroke: COLOURS.blue }),
        Plot.line(heating, { ...measured, stroke: COLOURS.rose }),
        Plot.line(points, { x: 'temperature', y: exact, stroke: COLOURS.text, strokeWidth: 0.8 }),
      ],
    }));
    const { energy, equilibriumEnergy } = points[turn];
    this.#figures.show({
      frozen: withError(energy),
      exactFrozen: fixed(exact[turn], 5),
      ground: fixed(equilibriumEnergy, 3),
    });
  }
}
