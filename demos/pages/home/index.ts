import { createLattice, xy } from 'montegpu/lattice';
import { PAGES } from '../../pages.js';
import { latticeCanvas, viewLattice } from '../../shared/lattice-view.js';
import { element, note } from '../../shell/dom.js';
import type { Page } from '../../shell/page.js';
import { linkTo } from '../../shell/site.js';
import './style.css';

const SIZE = [512, 128];
/** The banner then rests, and leaves the battery alone. */
const SWEEPS = 900;
const STILL_SWEEPS = 100;

export function mount(page: Page): void {
  const canvas = latticeCanvas('An XY magnet cooling down');
  const task = page.task('banner', async (run) => {
    const { device, signal } = run;
    const lattice = run.own(await createLattice(device, { model: xy(), size: SIZE, beta: 30, signal }));
    const draw = await viewLattice(run, canvas, lattice, 0);
    const still = matchMedia('(prefers-reduced-motion)').matches;
    while (lattice.sweeps < (still ? STILL_SWEEPS : SWEEPS)) {
      await lattice.step(still ? STILL_SWEEPS : 1, { signal });
      await draw();
      canvas.classList.remove('blocky');
      await run.frame();
    }
  });
  task.restart();

  const caption = note(
    'A magnet of compass needles, cooled at a stroke. Colour is direction; where all colours meet is a vortex.',
  );
  const cards = PAGES.map((entry) =>
    element('a', { class: 'card', href: linkTo(entry) }, element('h2', {}, entry.title), note(entry.summary)),
  );
  page.stage.append(element('div', { class: 'banner' }, canvas, caption, task.element));
  page.details.append(element('div', { class: 'columns' }, ...cards));
}
