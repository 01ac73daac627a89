import * as Plot from '@observablehq/plot';
import { createRng, parseGenerator } from 'montegpu';
import { generator } from '../../shared/choices.js';
import { Chart, COLOURS } from '../../shell/chart.js';
import { card, note, Readouts } from '../../shell/dom.js';
import { choice, powerOfTwo, seed } from '../../shell/fields.js';
import { chance, fixed, whole } from '../../shell/format.js';
import { Pacer } from '../../shell/pacer.js';
import type { Page } from '../../shell/page.js';
import type { Run } from '../../shell/task.js';
import { Histogram } from './histogram.js';
import { type Law, LAWS, PARAMETERS } from './laws.js';

const STREAMS = 1024;
/** The values in the pacer's unit of work. */
const BATCH = 4096;

export function mount(page: Page): void {
  const fields = {
    law: choice('Law', LAWS, 'gamma'),
    ...PARAMETERS,
    count: powerOfTwo('Draws', [12, 26], 2 ** 22),
    generator: generator(),
    seed: seed(),
  };
  const relevance = Object.keys(PARAMETERS).map((key) => [
    key,
    ({ law }: { law: keyof typeof LAWS }) => LAWS[law].parameters.some((parameter) => parameter === key),
  ]);
  const settings = page.settings(fields, Object.fromEntries(relevance));
  const shape = new Chart('Histogram against the density', 320).legend({ Drawn: COLOURS.blue, Exact: COLOURS.amber });
  const residuals = new Chart('What is left over in each bin', 150);
  const readouts = new Readouts({ law: 'Law', draws: 'Draws', chiSquare: 'χ² / degrees of freedom', p: 'p-value' });

  async function sample({ device, signal, own, frame, onProgress }: Run): Promise<void> {
    const values = { ...settings.values };
    const law: Law = LAWS[values.law];
    const [distribution, bins] = [law.distribution(values), law.bins(values)];
    const histogram = new Histogram(bins);
    const options = { generator: parseGenerator(values.generator), seed: values.seed, streams: STREAMS, signal };
    const rng = own(await createRng(device, options));
    const pacer = new Pacer();
    const x = { label: null, domain: [bins.low, bins.low + bins.width * bins.chances.length] };
    const bar = { x1: 'from', x2: 'to', insetLeft: 0.5, insetRight: 0.5, fill: COLOURS.blue };

    while (histogram.total < values.count) {
      // A fast device is held back at first, to show the shape coming out of the noise.
      const batches = Math.min(
        pacer.size,
        Math.ceil((histogram.total / 8 + 1) / BATCH),
        (values.count - histogram.total) / BATCH,
      );
      await pacer.time(batches, async () => histogram.add(await rng.sample(distribution, batches * BATCH, { signal })));
      shape.draw(() => ({
        x,
        y: { label: bins.discrete ? 'Probability' : 'Density' },
        marks: [
          Plot.rectY(histogram.bars(), { ...bar, y: 'density', fillOpacity: 0.6 }),
          bins.discrete
            ? Plot.dot(bins.density, { fill: COLOURS.amber })
            : Plot.line(bins.density, { stroke: COLOURS.amber, strokeWidth: 2 }),
        ],
      }));
      residuals.draw(() => ({
        x,
        y: { label: 'Standard deviations', domain: [-4, 4], clamp: true },
        marks: [Plot.rectY(histogram.bars(), { ...bar, y1: 0, y2: 'residual' }), Plot.ruleY([0])],
      }));
      const { chiSquare, freedom, p } = histogram.fit();
      readouts.show({
        law: distribution.name,
        draws: whole(histogram.total),
        chiSquare: `${fixed(chiSquare, 1)} / ${freedom}`,
        p: chance(p),
      });
      onProgress({ done: histogram.total, total: values.count });
      await frame();
    }
  }

  const task = page.follow('sample', settings, Object.keys(fields) as (keyof typeof fields)[], sample);
  page.stage.append(card('Histogram', task.element, shape.element, readouts.element));
  const reading = note('About one bar in twenty should pass ±2, with no pattern, however many values are drawn.');
  page.details.append(card('Drawn minus exact', residuals.element, reading));
}
