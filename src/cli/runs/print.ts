// The results of a run, for people.
import type { Estimate } from '../../analysis/series.js';
import type { DeviceInfo } from '../../gpu/adapter.js';
import type { ReplicaInputs, RunInputs } from '../../runner/options.js';
import { formatDevice, formatEstimate, formatFigure, formatMean, formatTable } from '../terminal.js';

/** Columns beside beta, so that a table fits a terminal. */
const PER_TABLE = 4;

export function printOrigin({
  inputs,
  device,
}: {
  inputs: { generator: string; seed?: string };
  device: DeviceInfo;
}): void {
  console.log(`Generator: ${inputs.generator}, seed ${inputs.seed}\nDevice: ${formatDevice(device)}`);
}

/** `subject` says what was simulated. */
export function printHeading(
  subject: string,
  { inputs, device }: { inputs: RunInputs & ReplicaInputs & { update: string }; device: DeviceInfo },
): void {
  const { update, replicas, sweeps, warmup } = inputs;
  console.log(`${subject}, ${update}, ${replicas} × ${sweeps} sweeps after ${warmup} of warm-up`);
  printOrigin({ inputs, device });
}

export const wordsOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** Each column begins with its title. `first` is repeated in as many tables as the others need. */
function printColumns(first: string[], columns: string[][]): void {
  const perTable = Math.ceil(columns.length / Math.ceil(columns.length / PER_TABLE));
  for (let at = 0; at < columns.length; at += perTable) {
    const shown = [first, ...columns.slice(at, at + perTable)];
    const [header, ...rows] = first.map((_, row) => shown.map((cells) => cells[row]));
    console.log(`\n${formatTable(header, rows)}`);
  }
}

export interface PointLayout {
  /** What tells the points apart. The default is their beta. */
  axis?: [title: string, valueOf: (beta: number) => number];
  /** For a list of estimates: the title of its rows, and the name of each. The default is its index. */
  lists?: Record<string, [title: string, nameOf?: (item: never, index: number) => string]>;
}

/**
 * A row for each beta. The estimates that have `titles` come first. `times` names those whose autocorrelation time is
 * shown, each with its symbol. A list of estimates gets a table of its own, with a column for each beta.
 */
export function printPoints(
  given: readonly { beta: number; observables?: object }[],
  titles: Record<string, string>,
  times: Record<string, string>,
  { axis: [axis, valueOf] = ['beta', Number], lists = {} }: PointLayout = {},
): void {
  const points = given as readonly Record<string, unknown>[];
  const places = given.map(({ beta }) => String(valueOf(beta)));
  const has = (value: unknown, part: keyof Estimate): boolean =>
    typeof value === 'object' && value !== null && part in value;
  const column = (
    title: string,
    values: unknown[],
    part: keyof Estimate,
    format: (estimate: Estimate) => string,
  ): string[][] =>
    values.some((value) => has(value, part))
      ? [[title, ...values.map((value) => (has(value, part) ? format(value as Estimate) : '-'))]]
      : [];
  const all = (name: string): unknown[] => points.map((point) => point[name]);
  const names = [...new Set([...Object.keys(titles), ...points.flatMap(Object.keys)])].filter(
    (name) => name !== 'observables',
  );
  printColumns(
    [axis, ...places],
    [
      ...names.flatMap((name) => column(titles[name] ?? wordsOf(name), all(name), 'mean', formatEstimate)),
      ...Object.keys(given[0].observables ?? {}).flatMap((name) =>
        column(
          name,
          given.map(({ observables = {} }) => Reflect.get(observables, name)),
          'mean',
          formatMean,
        ),
      ),
      ...Object.entries(times).flatMap(([name, symbol]) =>
        column(`tau(${symbol})`, all(name), 'tau', ({ tau }) => formatFigure(tau)),
      ),
    ],
  );
  for (const name of names) {
    const items = points[0][name];
    if (!Array.isArray(items) || !has(items[0], 'mean')) continue;
    const [title, nameOf = (_: never, index: number) => String(index)] = lists[name] ?? [''];
    console.log(`\n${titles[name] ?? wordsOf(name)}:`);
    printColumns(
      [title, ...items.map((item, index) => nameOf(item as never, index))],
      points.flatMap((point, i) => column(`${axis} ${places[i]}`, point[name] as unknown[], 'mean', formatEstimate)),
    );
  }
}
