import { analyzeRuns } from '../analysis/analyze-series.js';
import { type Analysis, type Estimate, meanOf } from '../analysis/series.js';
import { checkInteger, checkOptions } from '../base/checks.js';
import { version } from '../base/version.js';
import { WORK_OPTIONS, type WorkOptions } from '../base/work.js';
import { describeDevice, type DeviceInfo } from '../gpu/adapter.js';
import { createLattice, LATTICE_OPTIONS, type LatticeOptions, type Update } from './lattice.js';

/** Options of {@link simulate}. Progress counts sweeps, warm-up included. */
export interface SimulateOptions extends LatticeOptions, WorkOptions {
  /** Sweeps after the warm-up. */
  sweeps: number;
  /** Sweeps before the first measurement. The default is a tenth of `sweeps`. */
  warmup?: number;
  /** Sweeps between measurements. The default is 1. */
  measureEvery?: number;
}

/** The results at one beta. `tau` counts measurements. */
export interface Point {
  beta: number;
  /** Per site. */
  energy: Estimate;
  /** ⟨|m|⟩. */
  absMagnetization: Estimate;
  /** β² var(E) / N. */
  specificHeat: Estimate;
  /** ⟨M²⟩ / N. */
  susceptibility: Estimate;
  /** 1 − ⟨m⁴⟩ / (3⟨m²⟩²). */
  binder: Estimate;
}

/** The outcome of {@link simulate}: plain data, with all that is needed to repeat it. */
export interface Simulation {
  points: Point[];
  /** Reasons to distrust an error bar. */
  warnings: string[];
  inputs: {
    model: string;
    size: readonly number[];
    beta: readonly number[];
    update: Update;
    replicas: number;
    start: 'hot' | 'cold';
    generator: string;
    seed: string;
    warmup: number;
    sweeps: number;
    measureEvery: number;
  };
  version: string;
  device: DeviceInfo;
}

/** A function of means gets its error from the series of its linear approximation. */
function observables(
  beta: number,
  sites: number,
  energy: Float64Array[],
  m: Float64Array[],
): Record<keyof Omit<Point, 'beta'>, Analysis> {
  const each = (runs: Float64Array[], f: (value: number) => number) => runs.map((run) => run.map(f));
  const [e, m2, m4] = [energy, each(m, (x) => x ** 2), each(m, (x) => x ** 4)].map(meanOf);
  const ratio = m2 > 0 ? m4 / m2 ** 2 : 0;
  return {
    energy: analyzeRuns(energy),
    absMagnetization: analyzeRuns(each(m, Math.abs)),
    specificHeat: analyzeRuns(each(energy, (x) => beta ** 2 * sites * (x - e) ** 2)),
    susceptibility: analyzeRuns(each(m, (x) => sites * x ** 2)),
    binder: analyzeRuns(each(m, (x) => 1 - (ratio / 3) * (m2 > 0 ? 2 + x ** 4 / m4 - (2 * x ** 2) / m2 : 0))),
  };
}

/** Simulates a lattice model, and returns its observables with error bars. */
export async function simulate(device: GPUDevice, options: SimulateOptions): Promise<Simulation> {
  checkOptions('simulate', options, [...LATTICE_OPTIONS, 'sweeps', 'warmup', 'measureEvery', ...WORK_OPTIONS]);
  const { sweeps, warmup = Math.ceil(sweeps / 10), measureEvery = 1, signal, onProgress, ...latticeOptions } = options;
  checkInteger('sweeps', sweeps, 1);
  checkInteger('warmup', warmup, 0);
  const count = Math.floor(sweeps / checkInteger('measureEvery', measureEvery, 1, sweeps));
  const total = warmup + count * measureEvery;

  const lattice = await createLattice(device, { ...latticeOptions, signal });
  try {
    await lattice.step(warmup, { signal, onProgress: ({ done }) => onProgress?.({ done, total }) });
    const found = await lattice.record(count, measureEvery, {
      signal,
      onProgress: ({ done }) => onProgress?.({ done: warmup + done * measureEvery, total }),
    });
    const { settings } = lattice;
    const { replicas, size } = settings;
    const warnings: string[] = [];
    const points = settings.beta.map((beta, index) => {
      const runs = (values: Float64Array): Float64Array[] =>
        Array.from({ length: replicas }, (_, replica) =>
          Float64Array.from(
            { length: count },
            (_, i) => values[(i * settings.beta.length + index) * replicas + replica],
          ),
        );
      const analyses = Object.entries(
        observables(beta, size[0] * size[1], runs(found.energy), runs(found.magnetization)),
      );
      for (const [name, analysis] of analyses)
        warnings.push(...analysis.warnings.map((warning) => `${name} at beta ${beta}: ${warning}`));
      return {
        beta,
        ...Object.fromEntries(analyses.map(([name, { mean, error, tau }]) => [name, { mean, error, tau }])),
      } as Point;
    });
    const inputs = {
      ...settings,
      model: settings.model.name,
      generator: settings.generator.name,
      warmup,
      sweeps,
      measureEvery,
    };
    return { points, warnings, inputs, version, device: describeDevice(device) };
  } finally {
    lattice.dispose();
  }
}
