// What a temperature scan gives: its crossing, and its table.
import type { Simulation } from 'montegpu/lattice';

/**
 * Where the Binder ratio of the larger lattice falls below that of the smaller, by a straight line between two
 * temperatures, which must rise. The error is statistical: it leaves out the curvature and the finite sizes.
 */
export function crossingOf(smaller: Simulation, larger: Simulation): { mean: number; error: number } | undefined {
  const gaps = larger.points.map(({ beta, binder }, i) => ({
    temperature: 1 / beta,
    gap: binder.mean - smaller.points[i].binder.mean,
    error: Math.hypot(binder.error, smaller.points[i].binder.error),
  }));
  // Noise can cross the curves more than once. The best crossing has the most evidence on the right side of it.
  let [evidence, most, at] = [0, 0, -1];
  gaps.forEach(({ gap, error }, i) => {
    evidence += error > 0 ? gap / error : 0;
    if (evidence > most) [most, at] = [evidence, i];
  });
  const [cold, hot] = [gaps[at], gaps[at + 1]];
  if (!cold || !hot) return undefined;
  const [step, fall] = [hot.temperature - cold.temperature, cold.gap - hot.gap];
  return {
    mean: cold.temperature + (step * cold.gap) / fall,
    error: (step * Math.hypot(hot.gap * cold.error, cold.gap * hot.error)) / fall ** 2,
  };
}

const OBSERVABLES = ['binder', 'energy', 'absMagnetization', 'specificHeat', 'susceptibility'] as const;

/** A row for each size and temperature. Its text comes from the page's own tables, never from the visitor. */
export function csvOf(scans: readonly Simulation[]): string {
  const inputs = ['model', 'size', 'update', 'generator', 'seed', 'replicas', 'warmup', 'sweeps'] as const;
  const head = [...inputs, 'temperature', 'beta', ...OBSERVABLES.flatMap((name) => [name, `${name}Error`])];
  const rows = scans.flatMap((scan) =>
    scan.points.map((point) => [
      ...inputs.map((name) => [scan.inputs[name]].flat().join('x')),
      1 / point.beta,
      point.beta,
      ...OBSERVABLES.flatMap((name) => [point[name].mean, point[name].error]),
    ]),
  );
  const cell = (value: string | number) => (String(value).includes(',') ? `"${value}"` : value);
  return [head, ...rows].map((row) => `${row.map(cell).join(',')}\n`).join('');
}
