// Points in the unit cube, which the visitor can turn.
import { ARROWS } from '../../shared/arrows.js';
import { clamp } from '../../shared/numbers.js';
import { COLOURS } from '../../shell/chart.js';
import { element } from '../../shell/dom.js';

/** In degrees: about the upright axis, and then above the horizon. */
export interface View {
  yaw: number;
  pitch: number;
}

/** One degree from looking along RANDU's planes, on which 9x − 6y + z is a whole number, so that they show as sheets. */
export const EDGE_ON: View = { yaw: 57.2, pitch: 20 };

const PIXELS = 720;
const KEY_DEGREES = 2;
const DEGREES_PER_PIXEL = 0.3;
const [FAR, NEAR] = [
  [70, 130, 220],
  [255, 196, 110],
];

/** From the unit cube to pixels, and to a nearness from 0 to 1. */
function projection({ yaw, pitch }: View): (x: number, y: number, z: number) => [number, number, number] {
  const [cosYaw, sinYaw, cosPitch, sinPitch] = [yaw, pitch].flatMap((degrees) =>
    [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180)),
  );
  const scale = (PIXELS - 8) / Math.sqrt(3);
  return (x, y, z) => {
    const across = (y - 0.5) * cosYaw - (x - 0.5) * sinYaw;
    const towards = (x - 0.5) * cosYaw + (y - 0.5) * sinYaw;
    const up = (z - 0.5) * cosPitch - towards * sinPitch;
    const near = towards * cosPitch + (z - 0.5) * sinPitch;
    return [PIXELS / 2 + scale * across, PIXELS / 2 - scale * up, clamp(0.5 + near, 0, 1)];
  };
}

export class Triples {
  readonly element: HTMLCanvasElement;
  readonly #view: View;
  #values: ArrayLike<number> = [];
  #due = false;

  /** `view` is read at each drawing, and `turn` is asked to change it. */
  constructor(view: View, turn: (view: View) => void) {
    this.#view = view;
    const canvas = (this.element = element('canvas', {
      class: 'square turnable',
      width: String(PIXELS),
      height: String(PIXELS),
      tabindex: '0',
      role: 'application',
      'aria-label': 'Triples in a cube. The arrow keys turn it.',
    }));
    const tenths = (degrees: number) => Math.round(10 * degrees) / 10;
    const turnFrom = ({ yaw, pitch }: View, right: number, down: number) =>
      turn({ yaw: tenths((((yaw - right) % 360) + 360) % 360), pitch: tenths(clamp(pitch + down, -90, 90)) });

    let grip = { ...view, x: 0, y: 0 };
    canvas.addEventListener('pointerdown', ({ pointerId, clientX, clientY }) => {
      canvas.setPointerCapture(pointerId);
      grip = { ...view, x: clientX, y: clientY };
    });
    canvas.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
      if (!canvas.hasPointerCapture(pointerId)) return;
      turnFrom(grip, DEGREES_PER_PIXEL * (clientX - grip.x), DEGREES_PER_PIXEL * (clientY - grip.y));
    });
    canvas.addEventListener('keydown', (event) => {
      const step = ARROWS[event.key];
      if (!step) return;
      event.preventDefault();
      turnFrom(view, KEY_DEGREES * step[0], KEY_DEGREES * step[1]);
    });
  }

  /** Without `values`, draws the same points again. */
  draw(values = this.#values): void {
    this.#values = values;
    if (!this.#due) requestAnimationFrame(() => this.#render());
    this.#due = true;
  }

  #render(): void {
    this.#due = false;
    const values = this.#values;
    const project = projection(this.#view);
    const context = this.element.getContext('2d') as CanvasRenderingContext2D;
    const image = context.createImageData(PIXELS, PIXELS);
    for (let i = 0; i + 2 < values.length; i += 3) {
      const [x, y, near] = project(values[i], values[i + 1], values[i + 2]);
      for (const offset of [0, 1, PIXELS, PIXELS + 1]) {
        const at = 4 * (Math.floor(y) * PIXELS + Math.floor(x) + offset);
        for (let channel = 0; channel < 3; channel++)
          image.data[at + channel] = FAR[channel] + near * (NEAR[channel] - FAR[channel]);
        image.data[at + 3] += 190;
      }
    }
    context.putImageData(image, 0, 0);

    const corner = (bits: number) => project(bits & 1, (bits >> 1) & 1, bits >> 2).slice(0, 2) as [number, number];
    context.strokeStyle = COLOURS.muted;
    context.beginPath();
    for (let from = 0; from < 8; from++) {
      for (const axis of [1, 2, 4].filter((bit) => !(from & bit))) {
        context.moveTo(...corner(from));
        context.lineTo(...corner(from | axis));
      }
    }
    context.stroke();
  }
}
