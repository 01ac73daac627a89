// The results of an annealing. Each population counts by its estimate of Z, which takes most of the bias
// out of their average.
import { concerning, type Finding } from '../../analysis/findings.js';
import { byName } from '../../runner/result.js';
import { roundingFindings } from '../diagnostics.js';
import { formulasOf, type Means, withProducts } from '../formulas.js';
import { factsOf } from '../observables.js';
import { type Average, nestedPoint, type Point } from '../point.js';
import { deviation, FEW_SAMPLES } from '../samples/equilibrium.js';
import { jackknifeParts, type SampleMoments } from '../samples/jackknife.js';
import { samplePoints } from '../samples/run.js';
import type { LatticeDesign } from '../settings.js';
import type { Cooling } from './cooling.js';
import { familyFindings } from './families.js';
import { atBetas, censusOf, type PopulationInputs } from './options.js';
import { firstLogPartition, isField, logActivityOf } from './reference.js';
import type { Clan } from './sums.js';

const sumOf = <T>(items: readonly T[], of: (item: T) => number): number => items.reduce((sum, x) => sum + of(x), 0);
const highest = (clans: readonly Clan[]): number =>
  clans.reduce((top, { logPartition }) => Math.max(top, logPartition), -Infinity);

/** Per site. The activity of a lattice gas is in ln Z, and is no part of the entropy. */
function entropyOf({ model, geometry }: LatticeDesign, beta: number, means: Means): number {
  const particles = (1 + (means.magnetization ?? 0)) / 2;
  return means.logPartition / geometry.sites + beta * means.energy - logActivityOf(model) * particles;
}

/** The clans at a stop, in parts that are independent: one clan, or with `overlap` the two populations of a pair. */
function partsAt({ sums }: Cooling, inputs: PopulationInputs, stop: number): Clan[][] {
  const { populations, together, clans } = censusOf(inputs);
  return Array.from({ length: (populations / together) * clans }, (_, part) =>
    Array.from({ length: together }, (_, i) => sums.clan(stop, Math.floor(part / clans) * together + i, part % clans)),
  );
}

/** Every estimate at a stop, by its flat name. `design` has the betas of all points, and `origin` is the first ln Z. */
function estimatesAt(
  cooling: Cooling,
  inputs: PopulationInputs,
  design: LatticeDesign,
  stop: number,
  origin: number | undefined,
): Record<string, Average> {
  const [{ columns }, { beta }] = [cooling.sums, cooling.stops[stop]];
  const parts = partsAt(cooling, inputs, stop);
  const top = highest(parts.flat());
  const partition = ({ logPartition }: Clan): number => Math.exp(logPartition - top);
  // An overlap is a mean over two populations, so it counts by the product of their estimates.
  const logWeights = parts.map((part) => sumOf(part, ({ logPartition }) => logPartition));
  const heaviest = logWeights.reduce((a, b) => Math.max(a, b));
  const weighted = (of: (clan: Clan) => number): number[] =>
    parts.map((part, i) => Math.exp(logWeights[i] - heaviest) * sumOf(part, of));
  const plain = (of: (clan: Clan) => number, all = parts): number[] => all.map((part) => sumOf(part, of));
  const firstBeta = cooling.stops[0].beta;
  const firstPoint = partsAt(cooling, inputs, cooling.stopOf(firstBeta));
  const moments: SampleMoments = {
    ...byName(columns, (column) => weighted(({ sums }) => sums[column])),
    weight: weighted(({ members }) => members),
    founders: plain(({ founders }) => founders),
    partition: plain((clan) => partition(clan) * clan.members),
    squares: plain((clan) => partition(clan) ** 2 * clan.squares),
    firstEnergy: plain(({ sums }) => sums[columns.indexOf('energy')], firstPoint),
  };
  const derive = (m: Means): Means => ({
    ...m,
    ...withProducts(byName(columns, (i) => m[columns[i]] / m.weight)),
    logPartition: (origin ?? 0) + top + Math.log(m.partition / m.founders),
  });
  const { thermal, magnetic, others } = formulasOf(factsOf(design, beta), columns);
  const entropy = (m: Means): number => entropyOf(design, beta, m);
  const logPartition = (m: Means): number => m.logPartition;
  const entropyChange = (m: Means): number => entropy(m) - (firstBeta * m.firstEnergy) / m.founders;
  const formulas = {
    ...(origin === undefined ? { logPartitionChange: logPartition, entropyChange } : { logPartition, entropy }),
    families: (m: Means) => m.partition ** 2 / (m.squares * m.founders),
  };
  return jackknifeParts({ ...thermal, ...magnetic, ...others, ...formulas }, moments, derive);
}

/** The finding if a real field still changed after half of its warm-up. */
function driftFindings(cooling: Cooling, inputs: PopulationInputs): Finding[] {
  const [early, late] = [0, cooling.stopOf(cooling.stops[0].beta)].map((stop) => partsAt(cooling, inputs, stop));
  const drifts = ['energy', 'fieldSquared', 'magnetization2'].some((name) => {
    const column = cooling.sums.columns.indexOf(name);
    return deviation(late.map(([{ sums }], part) => sums[column] - early[part][0].sums[column]));
  });
  const problem = 'the field was still changing halfway through the warm-up, so the annealing began out of equilibrium';
  return drifts ? [{ code: 'transient', problem, remedy: `warm up for at least ${4 * inputs.warmup} sweeps` }] : [];
}

/** The average over disorder samples. Their populations count alike, since a product needs two that are independent. */
function disorderPoints(cooling: Cooling, inputs: PopulationInputs, start: LatticeDesign, findings: Finding[]) {
  const { sums } = cooling;
  const { replicas: copies, beta: betas, samples = 1 } = inputs;
  const design = { ...atBetas(start, betas), settings: inputs };
  const origins = Array.from({ length: samples }, (_, sample) => firstLogPartition(start, sample));
  const stops = betas.map((beta) => cooling.stopOf(beta));
  const first = betas.indexOf(cooling.stops[0].beta);
  const energy = sums.columns.indexOf('energy');
  const names = origins[0] === undefined ? ['logPartitionChange', 'entropyChange'] : ['logPartition', 'entropy'];
  const clanOf = (index: number, population: number): Clan => sums.clan(stops[index], population);
  const means = { mean: (index: number, population: number, column: number) => clanOf(index, population).sums[column] };
  return samplePoints(design, means, { columns: sums.columns, copies, measurements: 1 }, findings, (index, moments) => {
    const rows = origins.map((origin, sample) => {
      const [clans, firsts] = [index, first].map((at) =>
        Array.from({ length: copies }, (_, copy) => clanOf(at, sample * copies + copy)),
      );
      const top = highest(clans);
      const share = (clan: Clan): number => Math.exp(clan.logPartition - top) / copies;
      const mean = sumOf(clans, share);
      // The logarithm of a noisy mean is too low by half its variance, and that would not average out over samples.
      const variance = (sumOf(clans, (clan) => (share(clan) / mean) ** 2) * copies - 1) / (copies - 1);
      const logPartition = (origin ?? 0) + top + Math.log(mean) + variance / 2;
      const own = { logPartition, energy: moments.energy[sample], magnetization: moments.magnetization[sample] };
      const families = mean ** 2 / (copies * sumOf(clans, (clan) => share(clan) ** 2 * clan.squares));
      const before = origin === undefined ? (betas[first] * sumOf(firsts, (clan) => clan.sums[energy])) / copies : 0;
      return [logPartition, entropyOf(design, betas[index], own) - before, families];
    });
    return byName([...names, 'families'], (i) => rows.map((row) => row[i]));
  });
}

/** `start` is the design at the beta where the annealing began. `findings` gets the reasons to distrust the points. */
export function populationPoints(
  cooling: Cooling,
  inputs: PopulationInputs,
  start: LatticeDesign,
  findings: Finding[],
): Point<Average>[] {
  if (isField(start.model)) findings.push(...driftFindings(cooling, inputs));
  if (inputs.samples) return disorderPoints(cooling, inputs, start, findings);
  const design = atBetas(start, inputs.beta);
  const origin = firstLogPartition(start, 0);
  if (inputs.overlap && inputs.replicas < 2 * FEW_SAMPLES) {
    const problem = `${inputs.replicas / 2} pairs of populations are too few for their scatter to give the errors`;
    findings.push({ code: 'few-populations', problem, remedy: `take at least ${2 * FEW_SAMPLES} replicas` });
  }
  return inputs.beta.map((beta, index) => {
    const estimates = estimatesAt(cooling, inputs, design, cooling.stopOf(beta), origin);
    const doubts = [...roundingFindings(design, index), ...familyFindings([estimates.families.mean], inputs)];
    findings.push(...concerning(doubts, { at: ['beta', beta] }));
    return nestedPoint(beta, design.geometry.sites, estimates);
  });
}
