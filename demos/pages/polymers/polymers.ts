// Self-avoiding walks of doubling lengths: a few of them drawn, and how their size grows.
import * as Plot from '@observablehq/plot';
import { simulateWalks } from 'montegpu/walks';
import { decades } from '../../shared/numbers.js';
import { Chart, COLOURS } from '../../shell/chart.js';
import { card, element, note, Readouts } from '../../shell/dom.js';
import { fixed, whole, withError } from '../../shell/format.js';
import type { Run } from '../../shell/task.js';
import { drawWalks, SHOWN } from './draw.js';

const SHORTEST = 10;
const REPLICAS = 64;
const SWEEPS = 400;
/** By dimension: the exponent ν, and ⟨R²⟩ over all walks of SHORTEST steps. */
const KNOWN: Record<number, { exponent: number; size: number }> = {
  2: { exponent: 0.75, size: 26.24254 },
  3: { exponent: 0.588, size: 16.817245 },
};

type Size = { steps: number; mean: number; error: number };

/** Half the slope from one length to another, on logarithmic axes. */
function exponentBetween(from: Size, to: Size): { mean: number; error: number } {
  const run = 2 * Math.log(to.steps / from.steps);
  return {
    mean: Math.log(to.mean / from.mean) / run,
    error: Math.hypot(from.error / from.mean, to.error / to.mean) / run,
  };
}

export class Polymers {
  readonly #canvas = element('canvas', {
    class: 'square',
    width: '900',
    height: '900',
    role: 'img',
    'aria-label': 'Four self-avoiding walks',
  });
  readonly #drawn = new Readouts({ steps: 'Steps', acceptance: 'Pivots accepted' });
  readonly #chart = new Chart('The squared distance between the ends against the number of steps', 300);
  readonly #exponent = new Readouts({ exponent: 'Exponent ν', limit: 'For long walks' });
  readonly #size = new Readouts({ size: `R² at ${SHORTEST} steps`, exactSize: 'Exact' });
  readonly gallery = card('Polymers', this.#canvas, this.#drawn.element);
  readonly sizes = card(
    'How they swell',
    this.#chart.element,
    this.#exponent.element,
    this.#size.element,
    note(
      'A chain that may not cross itself spreads faster than a random walk: the distance R between its ends grows like N to the power ν, and not like √N. ' +
        'The exponent shown is the slope between the two longest lengths, which nears its limit only slowly.',
    ),
  );
  #walks: Int32Array[] = [];
  #dimension = 2;

  #draw(): void {
    drawWalks(this.#canvas, this.#walks.slice(0, SHOWN), this.#dimension);
  }

  showOthers(): void {
    this.#walks.push(...this.#walks.splice(0, SHOWN));
    this.#draw();
  }

  #plot(sizes: Size[], longest: number): void {
    const { exponent, size } = KNOWN[this.#dimension];
    const ends = [SHORTEST, longest];
    const last = sizes.at(-1) ?? { steps: SHORTEST, mean: size };
    const law = (steps: number) => last.mean * (steps / last.steps) ** (2 * exponent);
    const domain = [0.8 * SHORTEST, 1.3 * size * (longest / SHORTEST) ** (2 * exponent + 0.04)];
    this.#chart
      .legend({ 'Self-avoiding': COLOURS.amber, [`ν = ${exponent}`]: COLOURS.text, 'Random walk': COLOURS.blue })
      .draw(() => ({
        x: {
          label: 'Steps N',
          type: 'log',
          domain: ends,
          inset: 8,
          ticks: sizes.map(({ steps }) => steps),
          tickFormat: whole,
        },
        y: { label: 'Mean R²', type: 'log', domain, ticks: decades(domain[0], domain[1]), tickFormat: whole },
        marks: [
          Plot.line(ends, { x: (steps) => steps, y: (steps) => steps, stroke: COLOURS.blue }),
          Plot.line(ends, { x: (steps) => steps, y: law, stroke: COLOURS.text, strokeWidth: 1 }),
          Plot.dot(sizes, { x: 'steps', y: 'mean', fill: COLOURS.amber, r: 4 }),
        ],
      }));
  }

  async sample(
    { device, signal, onProgress, frame }: Run,
    { dimension, longest, seed }: { dimension: number; longest: number; seed: number },
  ): Promise<void> {
    const sizes: Size[] = [];
    [this.#walks, this.#dimension] = [[], dimension];
    this.#draw();
    this.#plot([], longest);
    this.#drawn.clear();
    this.#exponent.show({ exponent: undefined, limit: String(KNOWN[dimension].exponent) });
    this.#size.show({ size: undefined, exactSize: fixed(KNOWN[dimension].size, 2) });
    for (let steps = SHORTEST; steps <= longest; steps *= 2, await frame()) {
      const run = await simulateWalks(device, {
        dimension,
        steps,
        replicas: REPLICAS,
        sweeps: SWEEPS,
        seed,
        firstStream: sizes.length * REPLICAS,
        coordinates: true,
        signal,
        // Each length takes about as long as all before it, and more.
        onProgress: ({ done, total }) => onProgress({ done: steps * (1 + done / total), total: 2 * longest }),
      });
      signal.throwIfAborted();
      sizes.push({ steps, ...run.endToEndSquared });
      this.#walks = run.coordinates ?? [];
      this.#draw();
      this.#plot([...sizes], longest);
      this.#drawn.show({ steps: whole(steps), acceptance: `${fixed(100 * run.acceptance.mean, 0)}%` });
      const [before, latest] = sizes.slice(-2);
      this.#exponent.show({ exponent: latest && withError(exponentBetween(before, latest)) });
      this.#size.show({ size: withError(sizes[0]) });
    }
  }
}
