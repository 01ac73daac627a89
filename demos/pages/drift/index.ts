import * as Plot from '@observablehq/plot';
import { generator } from '../../shared/choices.js';
import { decades } from '../../shared/numbers.js';
import { Chart, COLOURS } from '../../shell/chart.js';
import { card, columns, element, note, table, verdict } from '../../shell/dom.js';
import { powerOfTwo, seed } from '../../shell/fields.js';
import { compact, fixed, sigmas, withError } from '../../shell/format.js';
import type { Page } from '../../shell/page.js';
import { CLUSTERS_A_SWEEP, type Estimate, EXACT, openChain, SIDE, type Tally } from './chain.js';

const FIRST_SWEEPS = 8;
/** Of the sweeps from one point of the plot to the next. */
const GROWTH = 1.08;
const LINES = [COLOURS.rose, COLOURS.blue];
const QUANTITIES = [
  { key: 'energy', title: 'Energy per site', reach: 0.012 },
  { key: 'specificHeat', title: 'Specific heat', reach: 0.14 },
] as const;

function judged({ mean, error }: Estimate, exact: number): HTMLElement {
  const off = (mean - exact) / error;
  return verdict(Math.abs(off) < 3 ? 'pass' : Math.abs(off) < 4.5 ? 'suspect' : 'fail', sigmas(off));
}

export function mount(page: Page): void {
  const settings = page.settings({
    suspect: generator('r250', 'Suspect'),
    control: generator('philox', 'Control'),
    clusters: powerOfTwo('Clusters', [14, 28], 2 ** 23),
    replicas: powerOfTwo('Lattices', [6, 12], 512),
    seed: seed(),
  });
  const panels = QUANTITIES.map((quantity) => ({
    ...quantity,
    chart: new Chart(`${quantity.title} against the number of clusters`, 320),
    figures: element('div'),
  }));

  function show(names: string[], histories: Tally[][], span: number[]): void {
    for (const { key, reach, chart, figures } of panels) {
      const at = (errors: number) => (tally: Tally) => tally[key].mean + errors * tally[key].error;
      chart.legend({ [names[0]]: LINES[0], [names[1]]: LINES[1], Exact: COLOURS.text }).draw(() => ({
        marginTop: 12,
        x: { label: 'Clusters', type: 'log', domain: span, ticks: decades(span[0], span[1]), tickFormat: compact },
        y: { label: null, domain: [EXACT[key] - reach, EXACT[key] + reach] },
        marks: [
          ...histories.flatMap((history, i) => [
            Plot.areaY(history, {
              x: 'clusters',
              y1: at(-2),
              y2: at(2),
              fill: LINES[i],
              fillOpacity: 0.18,
              clip: true,
            }),
            Plot.line(history, { x: 'clusters', y: at(0), stroke: LINES[i], strokeWidth: 2, clip: true }),
          ]),
          Plot.ruleY([EXACT[key]], { stroke: COLOURS.text }),
        ],
      }));
      const rows = histories.map((history, i) => {
        const latest = history.at(-1)?.[key];
        return latest ? [names[i], withError(latest), judged(latest, EXACT[key])] : [names[i], '–', '–'];
      });
      const heading = `After ${compact(histories[0].at(-1)?.clusters ?? 0)}`;
      figures.replaceChildren(table([heading, 'Mean', 'Off by'], [...rows, ['Exact', fixed(EXACT[key], 5), '']]));
    }
  }

  const task = page.follow('drift', settings, ['suspect', 'control', 'clusters', 'replicas', 'seed'], async (run) => {
    const { suspect, control, clusters, replicas, seed } = settings.values;
    const total = Math.max(2 * FIRST_SWEEPS, clusters / (replicas * CLUSTERS_A_SWEEP));
    const span = [FIRST_SWEEPS, total].map((sweeps) => sweeps * replicas * CLUSTERS_A_SWEEP);
    const names = [suspect, control];
    const histories: Tally[][] = [[], []];
    show(names, histories, span);
    const chains = [
      await openChain(run, suspect, { seed, replicas }),
      await openChain(run, control, { seed, replicas }),
    ];
    for (let done = 0; done < total; await run.frame()) {
      done = Math.min(total, Math.max(FIRST_SWEEPS, Math.ceil(GROWTH * done)));
      for (const [i, chain] of chains.entries()) histories[i].push(await chain(done));
      show(names, histories, span);
      run.onProgress({ done, total });
    }
  });

  const cards = panels.map(({ title, chart, figures }) => card(title, chart.element, figures));
  cards[0].append(task.element);
  page.stage.append(columns(...cards));
  const story = note(
    `Each generator drives Wolff's update on many critical Ising lattices of ${SIDE} × ${SIDE}; the bands are two standard errors. ` +
      'Every output of R250 is the exclusive or of two earlier ones, and a growing cluster feels that. Ferrenberg, Landau and Wong found the fault in 1992, ' +
      'after the generator had been trusted for a decade. The specific heat gives it away first; the energy takes a few million clusters.',
  );
  page.details.append(card('What is going on', story));
}
