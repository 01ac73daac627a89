// An Observable Plot that fits its box, and is redrawn no more often than the device can afford.
import { plot, type PlotOptions } from '@observablehq/plot';
import { element } from './dom.js';

/** The same as in style.css. */
export const COLOURS = {
  amber: '#f5b75f',
  blue: '#6cb4f5',
  rose: '#f2789a',
  green: '#63d6ab',
  violet: '#b79cf7',
  text: '#ebe8e1',
  muted: '#9aa3b5',
};
export const SERIES = [COLOURS.blue, COLOURS.green, COLOURS.amber, COLOURS.rose, COLOURS.violet];

const LEAST_PAUSE_MILLISECONDS = 120;
/** The pause after a drawing, in units of the time that it took. */
const PAUSE_RATIO = 8;

export class Chart {
  readonly element: HTMLElement;
  readonly #legend = element('figcaption', { class: 'legend' });
  readonly #box: HTMLElement;
  readonly #label: string;
  #options: (() => PlotOptions) | undefined;
  #due = false;
  #notBefore = 0;

  /** `label` describes it to a screen reader. */
  constructor(label: string, height = 240) {
    this.#label = label;
    this.#box = element('div', { class: 'plot' });
    this.#box.style.height = `${height}px`;
    this.element = element('figure', {}, this.#legend, this.#box);
    new ResizeObserver(() => this.#schedule()).observe(this.#box);
  }

  /** Colours by their labels. */
  legend(colours: Record<string, string>): this {
    const keys = Object.entries(colours).map(([label, colour]) => {
      const key = element('span', {}, label);
      key.style.setProperty('--key', colour);
      return key;
    });
    this.#legend.replaceChildren(...keys);
    return this;
  }

  /** `options` is called later, and only if no newer one has come. */
  draw(options: () => PlotOptions): void {
    this.#options = options;
    this.#schedule();
  }

  #schedule(): void {
    if (this.#due) return;
    this.#due = true;
    setTimeout(() => this.#render(), this.#notBefore - performance.now());
  }

  #render(): void {
    this.#due = false;
    const { clientWidth: width, clientHeight: height } = this.#box;
    if (!this.#options || width === 0) return;
    const start = performance.now();
    const { x, y, ...rest } = this.#options();
    const drawn = plot({
      width,
      height,
      marginLeft: 48,
      marginRight: 14,
      marginTop: 26,
      marginBottom: 36,
      ariaLabel: this.#label,
      x: { ticks: width / 80, labelArrow: 'none', labelAnchor: 'center', ...x },
      y: { ticks: height / 50, labelArrow: 'none', grid: true, ...y },
      ...rest,
    });
    drawn.setAttribute('role', 'img');
    this.#box.replaceChildren(drawn);
    const end = performance.now();
    this.#notBefore = end + Math.max(LEAST_PAUSE_MILLISECONDS, PAUSE_RATIO * (end - start));
  }
}
