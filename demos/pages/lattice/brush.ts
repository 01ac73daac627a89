// Painting on the lattice, by pointer or by keyboard.
import type { Lattice } from 'montegpu/lattice';
import { ARROWS } from '../../shared/arrows.js';
import { clamp } from '../../shared/numbers.js';
import { element } from '../../shell/dom.js';

/** Places and lengths are fractions of the side. */
type Place = readonly [x: number, y: number];

const KEY_STEP = 1 / 32;

export class Brush {
  /** The canvas, with the brush's outline over it. */
  readonly element: HTMLElement;
  readonly #ring = element('div', { class: 'ring' });
  #place: Place = [0.5, 0.5];
  #radius = 0;
  #held = false;
  #dabs: Place[] = [];

  constructor(canvas: HTMLCanvasElement, help: string) {
    const attributes = {
      class: 'easel',
      tabindex: '0',
      role: 'application',
      'aria-label': `Paint on the lattice. ${help}`,
    };
    const easel = (this.element = element('div', attributes, canvas, this.#ring));
    const placeOf = ({ clientX, clientY }: PointerEvent): Place => {
      const { left, top, width, height } = easel.getBoundingClientRect();
      return [(clientX - left) / width, (clientY - top) / height];
    };
    easel.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      easel.setPointerCapture(event.pointerId);
      this.#move(placeOf(event), false);
      this.#press();
    });
    easel.addEventListener('pointermove', (event) => this.#move(placeOf(event), this.#held));
    easel.addEventListener('keydown', (event) => {
      const step = ARROWS[event.key];
      const [x, y] = this.#place;
      if (step) this.#move([x + KEY_STEP * step[0], y + KEY_STEP * step[1]], this.#held || event.shiftKey);
      else if (event.key === ' ') this.#press();
      else return;
      event.preventDefault();
    });
    easel.addEventListener('keyup', ({ key }) => key === ' ' && (this.#held = false));
    for (const type of ['pointerup', 'pointercancel', 'blur']) easel.addEventListener(type, () => (this.#held = false));
    this.#move(this.#place, false);
  }

  set radius(radius: number) {
    this.#radius = radius;
    this.#ring.style.width = `${200 * radius}%`;
  }

  get wet(): boolean {
    return this.#held || this.#dabs.length > 0;
  }

  #press(): void {
    this.#held = true;
    this.#dabs.push(this.#place);
  }

  #move(to: Place, paints: boolean): void {
    const [fromX, fromY] = this.#place;
    const [x, y] = (this.#place = [clamp(to[0], 0, 1), clamp(to[1], 0, 1)]);
    Object.assign(this.#ring.style, { left: `${100 * x}%`, top: `${100 * y}%` });
    const count = paints ? Math.ceil((3 * Math.hypot(x - fromX, y - fromY)) / this.#radius) : 0;
    for (let i = 1; i <= count; i++)
      this.#dabs.push([fromX + ((x - fromX) * i) / count, fromY + ((y - fromY) * i) / count]);
  }

  /** Sets the sites that the brush has passed over since the last call, or is held on, to `ink`. */
  async paint(lattice: Lattice, ink: readonly number[]): Promise<void> {
    const dabs = this.#dabs.splice(0);
    if (this.#held) dabs.push(this.#place);
    const [side] = lattice.settings.size;
    const reach = Math.max(0.75, this.#radius * side);
    const spins = await lattice.read();
    for (const dab of dabs) {
      const [centreX, centreY] = dab.map((fraction) => fraction * side - 0.5);
      for (let y = Math.max(0, Math.ceil(centreY - reach)); y <= Math.min(side - 1, centreY + reach); y++) {
        const half = Math.sqrt(reach ** 2 - (y - centreY) ** 2);
        for (let x = Math.max(0, Math.ceil(centreX - half)); x <= Math.min(side - 1, centreX + half); x++) {
          spins.set(ink, ink.length * (y * side + x));
        }
      }
    }
    await lattice.write(spins);
  }
}
