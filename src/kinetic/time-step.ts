// Rates are held at their value in the middle of each interval. This checks that those values represent them.
import probe from '../../shaders/kinetic/time-probe.wgsl';
import type { Finding } from '../analysis/findings.js';
import { MonteGpuError } from '../base/errors.js';
import { tabulate } from '../base/tabulate.js';
import { constants, using } from '../gpu/link.js';
import type { ChainProgram } from '../runner/program.js';
import { planProgram, runProgram } from '../runner/run.js';
import { Averages } from './averages.js';
import { intervalTable, type Timeline } from './timeline.js';
import type { KineticOptions, KineticPoint } from './trajectories.js';

/** What holding a rate does in one span of time. */
export interface HeldSpan {
  /** The index of the observation time that ends it. */
  end: number;
  /** The events that a replica is expected to have in it, and how many more the true rate would give. */
  held: number;
  excess: number;
}

/** One rate, or several together, in consecutive spans from time 0. */
export interface HeldRate {
  name: string;
  spans: HeldSpan[];
}

/** An effect of holding the rates, in standard errors. It falls with the power `order` of the time step. */
export interface Misfit {
  bias: number;
  order: 1 | 2;
  effect: string;
}

/** A bias of more than this many standard errors is reported. */
const MAX_BIAS = 2;
/** The values of a rate that are looked at in one interval, if the intervals are few. */
export const MAX_LOOKS = 512;
/** `RNG_PROBE_SUMS` in shaders/kinetic/time-probe.wgsl. */
const SUMS = 8;
const PROBE_REPLICAS = 64;
const CHECKED_TIMES = 32;

/** Evenly spread indices of the observation times, with the last. They bound the cost of a check. */
export function someOf(times: number): number[] {
  const count = Math.min(times, CHECKED_TIMES);
  return tabulate(count, (i) => Math.ceil(((i + 1) * times) / count) - 1);
}

/** Looks at the rates of a list of channels on the device. It finds nothing if the model is too large for that. */
export async function probeChannels(
  device: GPUDevice,
  { program, timeline, channels }: { program: ChainProgram; timeline: Timeline; channels: number },
  { generator, signal, replicas: available }: KineticOptions & { replicas: number },
): Promise<HeldRate[]> {
  const { times, intervals } = timeline;
  const replicas = Math.min(available, PROBE_REPLICAS);
  const pairs = Math.max(1, Math.floor(Math.min(MAX_LOOKS / 2 / replicas, 2 ** 14 / intervals.length)));
  const ends = someOf(times.length);
  let time = 0;
  const thinned = intervals.map((each) => ({ ...each, observed: each.observed && ends.includes(time++) }));
  const { step } = program.costs;
  const plan = planProgram(
    { warmup: 0, sweeps: ends.length, measureEvery: 1 },
    { generator, seed: 1 },
    { replicas, keptColumns: 0 },
  );
  const probing: ChainProgram = {
    ...program,
    module: using(program.module, probe, constants({ RNG_PROBE_PAIRS: pairs })),
    columns: tabulate(2 * SUMS, (i) => `sum${i}`),
    results: undefined,
    costs: { ...program.costs, step: { loops: step.loops + channels + 1, draws: 4 + (step.draws ?? 0) } },
    burst: 16,
    resources: { ...program.resources, rng_kinetic_intervals: intervalTable({ times, intervals: thinned }) },
  };
  const conclude = (averages: Averages): { rates: HeldRate[] } => ({
    rates: tabulate(Math.min(channels, SUMS), (sum) => ({
      name: sum + SUMS < channels ? `one of the channels ${sum}, ${sum + SUMS}, …` : `channel ${sum}`,
      spans: ends.map((end, i) => ({
        end,
        held: averages.estimate(i, sum).mean,
        excess: averages.estimate(i, sum + SUMS).mean,
      })),
    })),
  });
  try {
    return (await runProgram(device, plan, { signal }, { program: probing, Sums: Averages, conclude })).rates;
  } catch (error) {
    if (error instanceof MonteGpuError && ['limit', 'unfinished', 'bad-input'].includes(error.code)) return [];
    throw error;
  }
}

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** How far a rate's events since time 0 are off, where that is worst, in errors of their Poisson count. */
export function missedEvents({ name, spans }: HeldRate, points: KineticPoint[], replicas: number): Misfit {
  let [held, actual] = [0, 0];
  let worst = { bias: 0, time: 0, ratio: 1 };
  for (const span of spans) {
    [held, actual] = [held + span.held, actual + span.held + span.excess];
    const { time, events } = points[span.end];
    // The states behind the spans are rough, and cannot have had more events than the run did.
    const scale = Math.min(1, (events.mean + 1 / replicas) / held);
    const bias = Math.abs(actual - held) * Math.sqrt((scale * replicas) / Math.max(held, actual));
    if (bias > worst.bias) worst = { bias, time, ratio: held / actual };
  }
  const { bias, time, ratio } = worst;
  const amount =
    ratio > 2 ? 'over twice its' : `${rounded(100 * Math.abs(ratio - 1), 2)}% too ${ratio < 1 ? 'few' : 'many'}`;
  const effect = `the rate of ${name} changes within an interval, and holding it gives ${amount} events by time ${time}`;
  return { bias, order: 2, effect };
}

/** One finding for the misfit that needs the shortest step, if any exceeds what the replicas can resolve. */
export function timeStepFindings(misfits: Misfit[], { intervals }: Timeline): Finding[] {
  const factorOf = ({ bias, order }: Misfit): number => 2 * bias ** (1 / order);
  const [worst] = misfits.filter(({ bias }) => bias > MAX_BIAS).sort((a, b) => factorOf(b) - factorOf(a));
  if (!worst) return [];
  const longest = intervals.reduce((max, { duration }) => Math.max(max, duration), 0);
  const timeStep = rounded(longest / factorOf(worst), 1);
  const remedy = `try a timeStep of ${timeStep}, and put any moments at which a rate jumps among the times`;
  const evidence = { bias: worst.bias, timeStep };
  // A time step that misses a pulse also leaves its events unseen, and more replicas would not cure that.
  return [{ code: 'coarse-time-step', problem: worst.effect, remedy, evidence, explains: ['unseen-event'] }];
}
