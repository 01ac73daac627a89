import { describeDevice, listGenerators, selfTest, type SelfTestReport, version } from 'montegpu';
import { UPDATES } from '../../shared/choices.js';
import { button, card, columns, element, note, primaryButton, Readouts, table, verdict } from '../../shell/dom.js';
import { choice, powerOfTwo } from '../../shell/fields.js';
import { compact } from '../../shell/format.js';
import type { Page } from '../../shell/page.js';
import type { Run } from '../../shell/task.js';
import { timeFill, timeMathRandom, timeSweeps, type Timing } from './timings.js';
import './style.css';

const SETS = {
  one: { label: 'Philox alone', names: ['philox'] },
  main: { label: 'The main five', names: ['philox', 'xoshiro128', 'threefry', 'mrg32k3a', 'mt19937'] },
  all: { label: 'All', names: undefined },
};
const REFERENCE = 'Math.random, one core';

type Timings = Map<string, Timing>;

const rateText = ({ rate, fault }: Timing): string => fault ?? compact(rate);

function speedTable(what: string, timings: Timings): HTMLElement {
  const fastest = Math.max(...[...timings.values()].map(({ rate }) => rate));
  const rows = [...timings].map(([name, timing]) => {
    const meter = element('div', { class: name === REFERENCE ? 'meter reference' : 'meter' });
    meter.style.width = `${(100 * timing.rate) / fastest}%`;
    return [name, meter, timing.fault ? verdict('fail', timing.fault) : rateText(timing)];
  });
  return table([what, '', 'Per second'], rows);
}

const testSummary = ({ checks }: SelfTestReport): string =>
  `${checks.filter(({ passed }) => passed).length} of ${checks.length} checks passed`;

const failuresOf = ({ checks }: SelfTestReport): string[] =>
  checks
    .filter(({ passed }) => !passed)
    .map(({ generator, check, failure }) => `FAILED ${generator}, ${check}: ${failure}`);

const section = (title: string, timings: Timings): string[] => [
  '',
  title,
  ...[...timings].map(([name, timing]) => `  ${name.padEnd(24)}${rateText(timing)}`),
];

export function mount(page: Page): void {
  const settings = page.settings({
    generators: choice('Generators', SETS, 'main'),
    count: powerOfTwo('Buffer', [18, 24], 2 ** 22, (count) => `${compact(count)} floats`),
    size: powerOfTwo('Lattice', [7, 12], 1024, (side) => `${side} × ${side}`),
  });
  const readouts = new Readouts({ device: 'Device', test: 'Self-test', status: 'Status' });
  const failures = element('pre', { class: 'failure' });
  const [fillBox, sweepBox] = [0, 1].map(() => element('div', { class: 'speeds' }));
  const report = element('pre', { class: 'report' });
  const copied = element('p', { class: 'note', role: 'status' });
  const copy = button('Copy report', async () => {
    try {
      await navigator.clipboard.writeText(report.textContent ?? '');
      copied.textContent = 'Copied.';
    } catch {
      getSelection()?.selectAllChildren(report);
      copied.textContent = 'The browser kept the clipboard closed. The report is selected, for you to copy.';
    }
  });

  function clear(status: string): void {
    readouts.clear();
    readouts.show({ status });
    failures.textContent = copied.textContent = '';
    for (const box of [fillBox, sweepBox]) box.replaceChildren(note('Not measured yet.'));
    report.textContent = 'The report appears here when the run ends. Nothing is sent anywhere.';
    copy.disabled = true;
  }

  async function measure(run: Run): Promise<void> {
    const { device, signal, onProgress } = run;
    const { count, size } = settings.values;
    const { names } = SETS[settings.values.generators];
    const generators = listGenerators().filter(({ name }) => names?.includes(name) ?? true);
    const { name, software } = describeDevice(device);
    const deviceName = software ? `${name} (software)` : name;
    clear('Checking known answers…');
    readouts.show({ device: deviceName });
    const tested = await selfTest(device, { generators, signal, onProgress });
    readouts.show({ test: verdict(tested.passed ? 'pass' : 'fail', testSummary(tested)) });
    failures.textContent = failuresOf(tested).join('\n');

    const [fills, sweeps]: Timings[] = [new Map(), new Map()];
    const jobs = [
      ...generators.map((generator) => ({
        into: fills,
        name: generator.name,
        time: () => timeFill(run, generator, count),
      })),
      { into: fills, name: REFERENCE, time: () => timeMathRandom(run) },
      ...(['metropolis', 'heat-bath', 'swendsen-wang'] as const).map((update) => ({
        into: sweeps,
        name: UPDATES[update],
        time: () => timeSweeps(run, update, size),
      })),
    ];
    for (const [done, job] of jobs.entries()) {
      await run.frame();
      readouts.show({ status: `Timing ${job.name}…` });
      onProgress({ done, total: jobs.length });
      job.into.set(job.name, await job.time());
      signal.throwIfAborted();
      if (job.into === fills) fillBox.replaceChildren(speedTable('Generator', fills));
      else sweepBox.replaceChildren(speedTable('Update', sweeps));
    }

    report.textContent = [
      `montegpu ${version}`,
      `Device: ${deviceName}`,
      `Browser: ${navigator.userAgent}`,
      `Self-test: ${testSummary(tested)}`,
      ...failuresOf(tested),
      ...section(`Uniform floats a second, into a buffer of ${count}`, fills),
      ...section(`Spin updates a second, critical Ising model of ${size} x ${size}`, sweeps),
    ].join('\n');
    readouts.show({ status: 'Done' });
    copy.disabled = false;
  }

  const task = page.task('benchmark', measure);
  function stop(): void {
    task.stop();
    clear('Ready to run');
  }
  settings.watch(['generators', 'count', 'size'], stop);
  stop();

  const actions = element(
    'div',
    { class: 'actions' },
    primaryButton('Run', () => task.restart()),
    button('Stop', stop),
  );
  page.stage.append(card('Your device', task.element, readouts.element, failures, actions));
  page.details.append(
    columns(card('Uniform floats', fillBox), card('Spin updates, critical Ising model', sweepBox)),
    card('Report', report, element('div', { class: 'actions' }, copy), copied),
  );
}
