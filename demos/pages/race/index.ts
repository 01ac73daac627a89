import * as Plot from '@observablehq/plot';
import { exactIsing, ISING_CRITICAL_BETA } from 'montegpu/lattice';
import { side, UPDATES } from '../../shared/choices.js';
import { decades } from '../../shared/numbers.js';
import { Chart, COLOURS } from '../../shell/chart.js';
import { card, element, note } from '../../shell/dom.js';
import { choice, powerOfTwo, seed } from '../../shell/fields.js';
import { compact } from '../../shell/format.js';
import type { Page } from '../../shell/page.js';
import type { Run } from '../../shell/task.js';
import { Lane, type Runner } from './lane.js';
import './style.css';

/** The most sweeps by a time into the race. It doubles each second, so that a fast device still shows the start. */
const allowance = (milliseconds: number): number => Math.ceil(10 * 2 ** (milliseconds / 1000));

export function mount(page: Page): void {
  const settings = page.settings({
    size: side(128),
    rival: choice('Clusters by', { 'swendsen-wang': UPDATES['swendsen-wang'], wolff: UPDATES.wolff }, 'swendsen-wang'),
    rule: choice('Each gets', { sweeps: 'Equal sweeps', time: 'Equal time' }, 'sweeps'),
    sweeps: powerOfTwo('Sweeps', [7, 16], 8192),
    seed: seed(),
  });
  const lanes = [new Lane(COLOURS.rose), new Lane(COLOURS.blue)];
  const chart = new Chart('Energy against sweeps, for both updates', 220);

  async function race(run: Run): Promise<void> {
    const { size, rival, rule, sweeps, seed } = settings.values;
    const exact = exactIsing([size, size], ISING_CRITICAL_BETA).energy;
    const updates = ['metropolis', rival] as const;
    updates.forEach((update, i) => lanes[i].reset(update));
    const runners: Runner[] = [];
    for (const [i, update] of updates.entries()) {
      runners.push(await lanes[i].open(run, { update, size, seed, exact, sweeps }));
    }
    chart.legend({ Metropolis: lanes[0].colour, [UPDATES[rival]]: lanes[1].colour, Exact: COLOURS.text });
    const plot = (): Plot.PlotOptions => ({
      marginTop: 12,
      x: {
        label: 'Sweeps',
        type: 'log',
        domain: [1, sweeps],
        ticks: decades(1, sweeps),
        tickFormat: compact,
      },
      y: { label: null, domain: [exact - 0.05 - 8 / size, -0.9] },
      marks: [
        ...runners.map(({ trace }, i) => Plot.line(trace, { stroke: lanes[i].colour, clip: true })),
        Plot.ruleY([exact], { stroke: COLOURS.text }),
      ],
    });

    const start = performance.now();
    for (let going = runners; going.length > 0; going = going.filter((runner) => runner.sweeps < sweeps)) {
      if (rule === 'sweeps') {
        const count = Math.min(
          Math.max(1, allowance(performance.now() - start) - going[0].sweeps),
          ...going.map(({ pacer }) => pacer.size),
        );
        const mark = going[0].sweeps + count;
        // Wolff's warm-up puts it ahead, and it then waits.
        for (const runner of going) if (runner.sweeps < mark) await runner.advance(mark - runner.sweeps);
      } else {
        const behind = going.reduce((a, b) => (a.pacer.seconds <= b.pacer.seconds ? a : b));
        await behind.advance(behind.pacer.size);
      }
      chart.draw(plot);
      run.onProgress({ done: runners[0].sweeps + runners[1].sweeps, total: 2 * sweeps });
      await run.frame();
    }
  }

  const task = page.follow('race', settings, ['size', 'rival', 'rule', 'sweeps', 'seed'], race);
  page.action('Race again', () => task.restart());
  page.stage.append(element('div', { class: 'lanes' }, ...lanes.map((lane) => lane.element)));
  const explanation = note(
    'A lattice has arrived when its energy first falls to the exact mean. Its memory is the autocorrelation time of |m| over the later half of the run: ' +
      'for Metropolis it grows as the side to the power 2.17, and for clusters hardly at all. Time includes the trips to the GPU, which are most of it on a small lattice.',
  );
  page.details.append(card('Energy per site', task.element, chart.element, explanation));
}
