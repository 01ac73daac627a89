// Energy and order against temperature: the theory, the state now, and the averages at temperatures visited before.
import * as Plot from '@observablehq/plot';
import { spaced } from '../../shared/numbers.js';
import { Chart, COLOURS } from '../../shell/chart.js';
import { card, note } from '../../shell/dom.js';
import type { LabModel } from './models.js';

/** Of T / Tc. */
export const TEMPERATURES = { least: 0.1, most: 2.5 };

const QUANTITIES = ['energy', 'magnetization'] as const;
type Quantity = (typeof QUANTITIES)[number];
export type State = Record<Quantity | 'temperature', number>;

/** Frames at one temperature before it earns a dot, and about how many the dot then remembers. */
const SETTLING_FRAMES = 12;
const MEMORY_FRAMES = 40;

export class Curves {
  readonly #charts = {
    energy: new Chart('Energy against temperature', 228),
    magnetization: new Chart('Magnetization against temperature', 228),
  };
  readonly #caveat = note();
  readonly elements = [
    card('Energy per site', this.#charts.energy.element, this.#caveat),
    card('Magnetization |m|', this.#charts.magnetization.element),
  ];
  readonly #visited = new Map<number, State>();
  #theory: Partial<State>[] = [];
  #field = 0;
  #stay = { temperature: NaN, frames: 0 };

  reset(model: LabModel, side: number): void {
    // The magnetization falls so steeply that it needs more points just under Tc.
    const grid = [
      ...spaced(TEMPERATURES.least, 0.98, 45),
      0.99,
      0.997,
      0.9995,
      1,
      ...spaced(1.01, TEMPERATURES.most, 60),
    ];
    this.#theory = grid.map((temperature) => ({
      temperature,
      energy: model.energy(temperature, side),
      magnetization: model.magnetization(temperature, side),
    }));
    this.#visited.clear();
    for (const quantity of QUANTITIES) {
      this.#charts[quantity].legend({
        [model.theory[quantity]]: COLOURS.text,
        Now: COLOURS.amber,
        Visited: COLOURS.blue,
      });
    }
  }

  /** Only a state that is `thermal`, from a sweep and not from the brush, counts towards an average. */
  add(now: State, field: number, thermal: boolean): void {
    const { temperature } = now;
    if (field !== this.#field) this.#visited.clear();
    if (field !== this.#field || temperature !== this.#stay.temperature) this.#stay = { temperature, frames: 0 };
    this.#field = field;
    this.#caveat.textContent = field === 0 ? '' : 'The theory is for no field.';
    const settled = thermal ? ++this.#stay.frames - SETTLING_FRAMES : 0;
    if (settled > 0) {
      const average = this.#visited.get(temperature) ?? { ...now };
      for (const key of QUANTITIES) average[key] += (now[key] - average[key]) / Math.min(settled, MEMORY_FRAMES);
      this.#visited.set(temperature, average);
    }
    for (const quantity of QUANTITIES) this.#charts[quantity].draw(() => this.#plot(quantity, now));
  }

  #plot(quantity: Quantity, now: State): Plot.PlotOptions {
    const place = { x: 'temperature', y: quantity };
    const known = this.#theory.filter((point) => point[quantity] !== undefined);
    return {
      marginTop: 12,
      marginLeft: 36,
      x: { label: 'T / Tc', domain: [0, TEMPERATURES.most] },
      y: { label: null, domain: quantity === 'energy' ? [-2 - Math.abs(this.#field), 0] : [0, 1] },
      marks: [
        Plot.ruleX([1], { strokeDasharray: '2 4' }),
        known.length > 1
          ? Plot.line(this.#theory, { ...place, stroke: COLOURS.text })
          : Plot.dot(known, { ...place, stroke: COLOURS.text, r: 7 }),
        Plot.dot(this.#visited.values(), { ...place, fill: COLOURS.blue, r: 3.5 }),
        Plot.dot([now], { ...place, fill: COLOURS.amber, r: 5.5 }),
      ],
    };
  }
}
