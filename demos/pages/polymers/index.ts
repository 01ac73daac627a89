import { columns } from '../../shell/dom.js';
import { choice, number, seed } from '../../shell/fields.js';
import type { Page } from '../../shell/page.js';
import { Hysteresis } from './hysteresis.js';
import { Polymers } from './polymers.js';

export function mount(page: Page): void {
  const settings = page.settings({
    lattice: choice('Lattice', { square: 'Square', cubic: 'Cubic' }, 'square'),
    steps: choice(
      'Longest walk',
      { 40: '40', 80: '80', 160: '160', 320: '320', 640: '640', 1280: '1,280' } as Record<string, string>,
      '160',
    ),
    rate: choice('Cooling', { fast: 'Fast (0.1)', medium: 'Medium (0.01)', slow: 'Slow (0.001)' }, 'medium'),
    barrier: number('Barrier', { least: 2, most: 8, step: 0.5 }, 4),
    seed: seed(),
  });
  const [polymers, hysteresis] = [new Polymers(), new Hysteresis()];

  const walking = page.follow('walks', settings, ['lattice', 'steps', 'seed'], (run) => {
    const { lattice, steps, seed } = settings.values;
    return polymers.sample(run, { dimension: lattice === 'square' ? 2 : 3, longest: Number(steps), seed });
  });
  const cooling = page.follow('cooling', settings, ['rate', 'barrier', 'seed'], (run) => {
    const { rate, barrier, seed } = settings.values;
    return hysteresis.trace(run, { rate: { fast: 0.1, medium: 0.01, slow: 0.001 }[rate], barrier, seed });
  });
  page.action('Other walks', () => polymers.showOthers());

  polymers.gallery.append(walking.element);
  hysteresis.card.append(cooling.element);
  page.stage.append(columns(polymers.gallery, polymers.sizes));
  page.details.append(hysteresis.card);
}
