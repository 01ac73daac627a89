// Population annealing (Hukushima and Iba 2003) as work for the runner. It steps towards each stop, and measures there.
import { type Format, pack, unpack } from '../../base/container.js';
import type { Progress } from '../../base/work.js';
import { restoreBuffer } from '../../gpu/buffers.js';
import { guarded } from '../../gpu/guard.js';
import { measurementsIn } from '../../runner/options.js';
import { Sweeping } from '../../runner/phases.js';
import { hostSink, restoreBlocks } from '../../runner/records.js';
import type { Work } from '../../runner/work.js';
import type { LatticeEngine } from '../engine.js';
import { sourceFor } from '../geometry/disorder.js';
import { weightTerms } from '../moments.js';
import { atBetas, censusOf, type PopulationInputs } from './options.js';
import type { Resampler } from './resampler.js';
import { ClanSums } from './sums.js';

const FORMAT: Format = { kind: 'population', version: 1 };

/** A beta at which `count` measurements are taken, `every` sweeps apart. */
interface Stop {
  beta: number;
  count: number;
  every: number;
}

/**
 * Beta only rises, since a population lacks the hotter states that a step back would need. Each half of a warm-up is a stop
 * too, so that a drift can be seen.
 */
function stopsOf(inputs: PopulationInputs): Stop[] {
  const { warmup, measureEvery } = inputs;
  const betas = [...new Set(inputs.beta)].sort((a, b) => a - b);
  const halves = [Math.floor(warmup / 2), Math.ceil(warmup / 2)].filter((sweeps) => sweeps > 0);
  return [
    ...halves.map((every) => ({ beta: betas[0], count: 1, every })),
    ...betas.map((beta) => ({ beta, count: measurementsIn(inputs), every: measureEvery })),
  ];
}

/** How far the annealing has come. The present beta is the engine's. */
interface Position {
  /** The stop that it is at, or on its way to, and the steps in beta so far. */
  stop: number;
  steps: number;
  /** The beta before the last step, and the sweeps since. With none, the next thing to do is a step. */
  before: number;
  swept: number;
}

export class Cooling implements Work {
  readonly stops: Stop[];
  readonly sums: ClanSums;
  readonly #engine: LatticeEngine;
  readonly #resampler: Resampler;
  readonly #inputs: PopulationInputs;
  /** For each population: ln Z, less its value at the start. */
  readonly #logPartitions: Float64Array;
  readonly #firstBeta: number;
  #at: Position;
  #founders: Uint32Array | undefined;

  constructor(engine: LatticeEngine, resampler: Resampler, inputs: PopulationInputs, firstBeta: number) {
    const census = censusOf(inputs);
    this.#engine = engine;
    this.#resampler = resampler;
    this.#inputs = inputs;
    this.#firstBeta = firstBeta;
    this.#at = { stop: 0, steps: 0, before: firstBeta, swept: 0 };
    this.#logPartitions = new Float64Array(census.populations);
    this.stops = stopsOf(inputs);
    this.sums = new ClanSums(census, engine.columns, this.stops.length);
  }

  get steps(): number {
    return this.#at.steps;
  }

  /** The stop of the point at one of the listed betas. */
  stopOf(beta: number): number {
    return this.stops.findLastIndex((stop) => stop.beta === beta);
  }

  get finished(): boolean {
    return this.#at.stop === this.stops.length;
  }

  get #beta(): number {
    return this.#engine.design.settings.beta[0];
  }

  /** The number of steps is not known beforehand, so the sweeps of a stop stand for the whole way to it. */
  get progress(): Progress {
    const { stop, before, swept } = this.#at;
    const lengths = this.stops.map(({ count, every }) => count * every);
    const total = lengths.reduce((a, b) => a + b);
    if (this.finished) return { done: total, total };
    const [from, to, beta] = [this.stops[stop - 1]?.beta ?? this.#firstBeta, this.stops[stop].beta, this.#beta];
    const here = swept / (beta === to ? lengths[stop] : this.#inputs.sweeps);
    const reached = swept > 0 ? before + here * (beta - before) : beta;
    const share = from === to ? here : Math.max(0, (reached - from) / (to - from));
    const within = Math.min(Math.floor(share * lengths[stop]), lengths[stop] - 1);
    return { done: lengths.slice(0, stop).reduce((a, b) => a + b, within), total };
  }

  /** The next beta towards `target`, for energies of this standard deviation. */
  #nextBeta(target: number, deviation: number): number {
    const { populationStep, beta: betas } = this.#inputs;
    const [beta, { design }] = [this.#beta, this.#engine];
    const [hot, unit] = atBetas(design, [0, 1]).couplings;
    const strengths = weightTerms(design.sums).map(({ logWeight }) => Math.abs(logWeight(unit) - logWeight(hot)));
    // Members that all have one energy say nothing of the states that they lack, so beta never grows by much at once.
    const scale = Math.max(beta, Math.min(Math.max(...betas) / 8, 1 / Math.max(...strengths)));
    const steps = Math.ceil((target - beta) / (populationStep * Math.min(1 / deviation, scale / 2)));
    return steps > 1 ? beta + (target - beta) / steps : target;
  }

  /** Queues a step. It returns the rest of the work, which waits for the device and so is best left until after some sweeps. */
  async #step(target: number): Promise<() => Promise<void>> {
    const [engine, resampler, from] = [this.#engine, this.#resampler, this.#beta];
    const { firsts, deviation } = await resampler.survey();
    const beta = this.#nextBeta(target, deviation);
    const design = atBetas(engine.design, [beta]);
    const { firstStream, seed } = this.#inputs;
    await resampler.resample(design.couplings[0], sourceFor(`resampling:${this.#at.steps++}:${firstStream}:${seed}`));
    await guarded(engine.device, () => engine.retune(design));
    this.#at.before = from;
    this.#founders = undefined;
    const weights = resampler.logMeanWeights();
    weights.catch(() => undefined);
    return async () =>
      (await weights).forEach((weight, i) => (this.#logPartitions[i] += weight - (beta - from) * firsts[i]));
  }

  /** Does at most `max` sweeps, all at one beta, and returns how many. */
  async #proceed(max: number): Promise<number> {
    const [at, engine] = [this.#at, this.#engine];
    const { beta, count, every } = this.stops[at.stop];
    const finishStep = at.swept === 0 && this.#beta !== beta ? await this.#step(beta) : undefined;
    const founders = this.#beta === beta && (this.#founders ??= await this.#resampler.readFounders());
    if (founders && at.swept === 0) await guarded(engine.device, () => engine.clearTallies());
    const sink = founders && hostSink(engine, (values) => this.sums.add(at.stop, founders, values, 1 / count));
    const phases = sink ? { warmup: 0, measuring: { count, every, sink } } : { warmup: this.#inputs.sweeps };
    const sweeping = new Sweeping(engine, { ...phases, tuned: false, from: at.swept });
    await sweeping.advance(max);
    await engine.settle();
    await finishStep?.();
    const done = sweeping.progress.done - at.swept;
    at.swept = sweeping.finished ? 0 : at.swept + done;
    if (founders && sweeping.finished) this.sums.close(at.stop++, founders, this.#logPartitions);
    return done;
  }

  async advance(max: number): Promise<number> {
    let done = 0;
    while (done < max && !this.finished) done += await this.#proceed(max - done);
    return done;
  }

  get #arrays(): Float64Array[] {
    return [this.#logPartitions, ...this.sums.arrays];
  }

  async save(): ReturnType<Work['save']> {
    const own = pack(FORMAT, this.#at, [await this.#resampler.readFounders(), ...this.#arrays]);
    return { done: this.progress.done, blocks: [await this.#engine.save(), own] };
  }

  /** Takes the second block that `save` gave. Call it under `guarded`. */
  restore(saved: Uint8Array): void {
    const { fields, blocks } = unpack<Position>(FORMAT, saved);
    this.#at = fields;
    restoreBuffer(this.#engine.device, this.#resampler.founders, blocks[0]);
    restoreBlocks(this.#arrays, blocks.slice(1));
  }
}
