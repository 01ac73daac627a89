// The test of Ferrenberg, Landau and Wong (1992): Wolff's update of the critical 16 × 16 Ising model.
import * as Plot from '@observablehq/plot';
import { parseGenerator } from 'montegpu';
import { createLattice, exactIsing, ising, ISING_CRITICAL_BETA } from 'montegpu/lattice';
import { generator } from '../../shared/choices.js';
import { decades, mean, sum } from '../../shared/numbers.js';
import { Chart, COLOURS } from '../../shell/chart.js';
import { card, columns, element, note, table, verdict } from '../../shell/dom.js';
import { powerOfTwo, seed } from '../../shell/fields.js';
import { compact, fixed, sigmas, withError } from '../../shell/format.js';
import { Pacer } from '../../shell/pacer.js';
import type { Page } from '../../shell/page.js';
import type { Run } from '../../shell/task.js';

const SIDE = 16;
const EXACT = exactIsing([SIDE, SIDE], ISING_CRITICAL_BETA);
const CLUSTERS_A_SWEEP = 2;
/** From an aligned start; the energy forgets in about three clusters. */
const WARM_UP = 32;
const FIRST_SWEEPS = 8;
/** Of the sweeps from one point of the plot to the next. */
const GROWTH = 1.08;
const LINES = [COLOURS.rose, COLOURS.blue];
const QUANTITIES = [
  { key: 'energy', title: 'Energy per site', reach: 0.012 },
  { key: 'specificHeat', title: 'Specific heat', reach: 0.14 },
] as const;

type Estimate = { mean: number; error: number };
type Tally = { clusters: number; energy: Estimate; specificHeat: Estimate };

/** Replicas are independent, so their scatter gives the error whatever the autocorrelation. */
function overReplicas(values: number[]): Estimate {
  const centre = mean(values);
  return {
    mean: centre,
    error: Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length * (values.length - 1))),
  };
}

/** Gives the function that runs on to a number of sweeps, and tallies all so far. */
async function openChain(
  { device, signal, own }: Run,
  name: string,
  { seed, replicas }: { seed: number; replicas: number },
): Promise<(sweeps: number) => Promise<Tally>> {
  const lattice = own(
    await createLattice(device, {
      model: ising(),
      size: [SIDE, SIDE],
      beta: ISING_CRITICAL_BETA,
      // The fault shows only if one stream grows the whole cluster, a number for each bond in turn.
      update: `wolff:clusters=${CLUSTERS_A_SWEEP},growth=serial`,
      replicas,
      start: 'cold',
      generator: parseGenerator(name),
      seed,
      signal,
    }),
  );
  await lattice.step(WARM_UP, { signal });
  const pacer = new Pacer(400);
  const [firsts, seconds] = [0, 1].map(() => Array<number>(replicas).fill(0));
  let done = 0;
  return async (sweeps) => {
    while (done < sweeps) {
      const count = Math.min(sweeps - done, pacer.size);
      const { energy } = await pacer.time(count, () => lattice.record(count, 1, { signal }));
      energy.forEach((value, i) => {
        firsts[i % replicas] += value;
        seconds[i % replicas] += value ** 2;
      });
      done += count;
    }
    const energy = overReplicas(firsts.map((first) => first / done));
    // Each replica's variance is taken about the common mean, or short runs would be biased low.
    const variances = seconds.map((second, i) => (second - 2 * energy.mean * firsts[i]) / done + energy.mean ** 2);
    const specificHeat = overReplicas(variances.map((variance) => (ISING_CRITICAL_BETA * SIDE) ** 2 * variance));
    return { clusters: done * replicas * CLUSTERS_A_SWEEP, energy, specificHeat };
  };
}

function judged({ mean, error }: Estimate, exact: number): HTMLElement {
  const off = (mean - exact) / error;
  return verdict(Math.abs(off) < 3 ? 'pass' : Math.abs(off) < 4.5 ? 'suspect' : 'fail', sigmas(off));
}

export function mount(page: Page): void {
  const settings = page.settings({
    suspect: generator('r250', 'Suspect'),
    control: generator('philox', 'Control'),
    clusters: powerOfTwo('Clusters', [17, 28], 2 ** 23),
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
    const span = [FIRST_SWEEPS * replicas * CLUSTERS_A_SWEEP, clusters];
    const names = [suspect, control];
    const histories: Tally[][] = [[], []];
    show(names, histories, span);
    const chains = [
      await openChain(run, suspect, { seed, replicas }),
      await openChain(run, control, { seed, replicas }),
    ];
    const total = clusters / (replicas * CLUSTERS_A_SWEEP);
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
