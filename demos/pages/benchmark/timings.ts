// What the page times. Each result is checked, since a wrong answer can be very fast.
import { createCpuRng, createRng, MonteGpuError, type RandomGenerator, readBuffer, uniform } from 'montegpu';
import { createLattice, ising, ISING_CRITICAL_BETA } from 'montegpu/lattice';
import type { Run } from '../../shell/task.js';

/** Items a second; 0 if there is a `fault`. */
export interface Timing {
  rate: number;
  fault?: string;
}

const checked = (rate: number, correct: boolean): Timing => (correct ? { rate } : { rate: 0, fault: 'WRONG RESULT' });

const SEED = 'bench';
const RUNS = 3;
/** Long enough to hide a round trip and a browser's coarse clock. */
const LEAST_MILLISECONDS = 150;
const CHECKED_VALUES = 256;

/** The median rate of some runs, in units of work a second. Runs that are too short, or that compile, do not count. */
async function rateOf(signal: AbortSignal, work: (units: number) => Promise<unknown>): Promise<number> {
  await work(1);
  const rates: number[] = [];
  for (let units = 1; rates.length < RUNS;) {
    signal.throwIfAborted();
    const start = performance.now();
    await work(units);
    const elapsed = performance.now() - start;
    if (elapsed >= LEAST_MILLISECONDS) rates.push((1000 * units) / elapsed);
    else units = Math.ceil(units * Math.min(8, (1.5 * LEAST_MILLISECONDS) / elapsed));
  }
  return rates.sort((a, b) => a - b)[RUNS >> 1];
}

/** Uniform floats into a buffer of `count`. The start of the first fill is compared with the CPU's. */
export async function timeFill({ device, signal }: Run, generator: RandomGenerator, count: number): Promise<Timing> {
  const rng = await createRng(device, { generator, seed: SEED, signal });
  const buffer = device.createBuffer({ size: 4 * count, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  try {
    const law = uniform();
    await rng.fill(buffer, law, { signal });
    const found = new Float32Array(await readBuffer(device, buffer, { size: 4 * CHECKED_VALUES }));
    const expected = createCpuRng({ generator, seed: SEED, streams: rng.streams }).sample(law, CHECKED_VALUES);
    const rate = await rateOf(signal, (fills) => {
      const encoder = device.createCommandEncoder();
      for (let i = 0; i < fills; i++) rng.encodeFill(encoder, buffer, law);
      device.queue.submit([encoder.finish()]);
      return rng.check();
    });
    return checked(
      rate * count,
      expected.every((value, i) => value === found[i]),
    );
  } catch (error) {
    // A GPU uses up a period of 2^31 in less time than a measurement takes.
    if (error instanceof MonteGpuError && error.code === 'stream-overlap') return { rate: 0, fault: 'period used up' };
    throw error;
  } finally {
    rng.dispose();
    buffer.destroy();
  }
}

/** Spin updates of the critical Ising model, from an aligned start. */
export async function timeSweeps({ device, signal }: Run, update: string, side: number): Promise<Timing> {
  const options = { model: ising(), size: [side, side], beta: ISING_CRITICAL_BETA, update, seed: SEED, signal };
  const lattice = await createLattice(device, { ...options, start: 'cold' });
  try {
    await lattice.step(16, { signal });
    const rate = await rateOf(signal, (sweeps) => lattice.step(sweeps, { signal }));
    // By now the energy has come most of the way from −2 to −√2.
    const [energy] = (await lattice.record(1, 0)).energy;
    return checked(rate * side ** 2, energy > -1.62 && energy < -1.3);
  } finally {
    lattice.dispose();
  }
}

/** The browser's own generator on one core, for scale. */
export async function timeMathRandom({ frame }: Run): Promise<Timing> {
  const values = new Float32Array(2 ** 20);
  const rates: number[] = [];
  for (let run = 0; run < 7; run++) {
    await frame();
    const start = performance.now();
    let filled = 0;
    for (; performance.now() - start < 25; filled += values.length) {
      for (let i = 0; i < values.length; i++) values[i] = Math.random();
    }
    rates.push((1000 * filled) / (performance.now() - start));
  }
  return { rate: rates.sort((a, b) => a - b)[3] };
}
