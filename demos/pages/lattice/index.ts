import { parseGenerator } from 'montegpu';
import { createLattice } from 'montegpu/lattice';
import { generator, side, UPDATES } from '../../shared/choices.js';
import { flashGuard, latticeCanvas, viewLattice } from '../../shared/lattice-view.js';
import { element, note, Readouts } from '../../shell/dom.js';
import { choice, number, seed, toggle } from '../../shell/fields.js';
import { fixed, whole } from '../../shell/format.js';
import { Pacer } from '../../shell/pacer.js';
import type { Page } from '../../shell/page.js';
import type { Run } from '../../shell/task.js';
import { Brush } from './brush.js';
import { Curves, TEMPERATURES } from './curves.js';
import { MODELS } from './models.js';
import './style.css';

const HELP = 'Drag to paint. By keyboard, the arrows move the brush and Space paints.';
/** Wolff's update learns from these how many clusters make a sweep at a new temperature. */
const TUNING_SWEEPS = 8;

export function mount(page: Page): void {
  const settings = page.settings({
    model: choice('Model', MODELS, 'ising'),
    temperature: number('T / Tc', { ...TEMPERATURES, step: 0.01 }, 1),
    field: number('Field', { least: -1, most: 1, step: 0.01 }, 0),
    size: side(256),
    update: choice('Update', UPDATES, 'heat-bath'),
    clusters: toggle('Clusters', false),
    speed: number('Speed', { least: 1, most: 100 }, 4),
    paused: toggle('Paused', false),
    brush: number('Brush size', { least: 1, most: 25 }, 6),
    ink: choice('Brush colour', { against: 'Dark', along: 'Amber' }, 'against'),
    start: choice('Start', { hot: 'Random', cold: 'Aligned' }, 'hot'),
    generator: generator(),
    seed: seed(),
  });
  const { values } = settings;
  // Only Swendsen-Wang divides the whole lattice into clusters.
  const hasClusters = () => values.update === 'swendsen-wang';
  const offerClusters = () => values.clusters && !hasClusters() && settings.set({ update: 'swendsen-wang' });
  settings.watch(['clusters'], offerClusters);
  settings.watch(['update'], () => hasClusters() || settings.set({ clusters: false }));
  offerClusters();

  const canvas = latticeCanvas('The lattice');
  const brush = new Brush(canvas, HELP);
  const sizeBrush = () => (brush.radius = values.brush / 100);
  settings.watch(['brush'], sizeBrush);
  sizeBrush();
  const curves = new Curves();
  const readouts = new Readouts({
    temperature: 'T',
    energy: 'Energy',
    magnetization: '|m|',
    sweeps: 'Sweeps',
  });

  async function simulate(run: Run): Promise<void> {
    const { device, signal } = run;
    const { size, update, start, seed } = values;
    const model = MODELS[values.model];
    const couplings = () => ({
      model: model.create(values.field),
      beta: 1 / (values.temperature * model.criticalTemperature),
    });
    const options = { size: [size, size], update, start, seed, generator: parseGenerator(values.generator), signal };
    const lattice = run.own(await createLattice(device, { ...couplings(), ...options }));
    const draw = await viewLattice(run, canvas, lattice, model.states);
    const pacer = new Pacer();
    curves.reset(model, size);
    readouts.clear();

    const mayChange = flashGuard(lattice);
    // The couplings that the lattice has, those that it last swept at, and what is on the screen.
    let [set, swept, drawn] = ['', '', ''];
    for (; ; await run.frame()) {
      const { temperature, field, paused, clusters } = values;
      const [wanted, look] = [`${temperature} ${field}`, `${temperature} ${field} ${clusters}`];
      const sweeping = !paused && mayChange();
      if (!sweeping && !brush.wet && look === drawn) continue;
      if (wanted !== set) await lattice.retune(couplings());
      [set, drawn] = [wanted, look];
      if (sweeping) {
        if (wanted !== swept && update === 'wolff') await lattice.warmUp(TUNING_SWEEPS, { signal });
        swept = wanted;
        const sweeps = Math.min(values.speed, pacer.size);
        await pacer.time(sweeps, () => lattice.step(sweeps, { signal }));
      }
      const painting = brush.wet;
      if (painting) await brush.paint(lattice, model.inks[values.ink]);
      // The labels are those of the latest sweep, and would hide fresh paint.
      await draw(clusters && !painting && update === 'swendsen-wang' && lattice.sweeps > 0);
      const {
        energy: [energy],
        absMagnetization: [magnetization],
      } = await lattice.record(1, 0);
      run.onProgress({ done: 1, total: 1 });
      curves.add({ temperature, energy, magnetization }, field, sweeping && !painting);
      readouts.show({
        temperature: fixed(temperature * model.criticalTemperature, 3),
        energy: fixed(energy, 3),
        magnetization: fixed(magnetization, 3),
        sweeps: whole(lattice.sweeps),
      });
    }
  }

  const task = page.follow('lattice', settings, ['model', 'size', 'update', 'start', 'generator', 'seed'], simulate);
  page.action('Restart', () => task.restart());
  page.action('Go to Tc', () => settings.set({ temperature: 1, field: 0 }));
  page.detailsBeside();
  page.stage.append(element('div', { class: 'card' }, task.element, brush.element, readouts.element, note(HELP)));
  page.details.append(...curves.elements);
}
