// Reads the reactions that a user wrote into ones that each go one way.
import { checkInteger, checkOptions, refuse, show } from '../base/checks.js';
import { parseRateLaw, type Saturation, saturationAt } from './rate-law.js';

/** One reaction of a network. */
export interface Reaction {
  /** Such as `A + B -> 2 C`, or `A <-> B` for both directions. A side may be empty, or `0`. */
  equation: string;
  /** The rate of each distinct set of reactants: `2 A ->` fires at `rate` × A(A − 1)/2. It may be a function of time. */
  rate: number | ((time: number) => number);
  /** The rate from right to left, of an equation with `<->`. */
  reverseRate?: number | ((time: number) => number);
  /**
   * `mass-action` (the default), `michaelis-menten:km=K,substrate=S`, `hill:k=K,n=N,activator=S` or
   * `hill:k=K,n=N,repressor=S`. The factor S/(K + S), Sᴺ/(Kᴺ + Sᴺ) or Kᴺ/(Kᴺ + Sᴺ) then multiplies the rate. For a substrate
   * or an activator, it takes the place of the count of S. Without an S, it is the one species that is consumed.
   */
  law?: string;
}

/** One direction of a reaction. Its lists go by species. */
export interface OneWayReaction {
  /** What messages call it. */
  name: string;
  rate: Reaction['rate'];
  /** The counts without which it cannot fire. */
  needs: number[];
  /** How many of each species are in the sets of reactants that multiply its rate. */
  orders: number[];
  changes: number[];
  saturation?: Saturation;
}

const MAX_REACTIONS = 256;
const MAX_REACTANTS = 8;

export const isReversible = (equation: unknown): boolean => typeof equation === 'string' && equation.includes('<->');

/** The counts of each species on the left of an equation, and on its right. */
function sidesOf(equation: unknown, species: string[]): number[][] {
  const sides = typeof equation === 'string' ? equation.split(/<?->/) : [];
  if (sides.length !== 2) refuse('an equation', 'text such as A + B -> 2 C, A <-> B or A -> 0', equation);
  return sides.map((side) => {
    const counts = species.map(() => 0);
    for (const term of /^[0∅]?$/.test(side.trim()) ? [] : side.split('+')) {
      const [, count, name = term.trim()] = /^\s*([1-9]\d{0,5})?\s*([A-Za-z]\w*)\s*$/.exec(term) ?? [];
      if (!species.includes(name)) refuse(`each species in ${show(equation)}`, `one of ${species.join(', ')}`, name);
      counts[species.indexOf(name)] += Number(count ?? 1);
    }
    return counts;
  });
}

function oneWay(name: string, rate: Reaction['rate'], takes: number[], gives: number[]): OneWayReaction {
  const sum = (counts: number[]): number => counts.reduce((total, count) => total + count);
  checkInteger(`the reactants of ${name}`, sum(takes), 0, MAX_REACTANTS);
  checkInteger(`the products of ${name}`, sum(gives), 0, 10 ** 6);
  return { name, rate, needs: takes, orders: takes, changes: gives.map((count, i) => count - takes[i]) };
}

function saturating(reaction: OneWayReaction, saturation: Saturation): OneWayReaction {
  const [needs, orders] = [[...reaction.needs], [...reaction.orders]];
  const { species, power } = saturation;
  if (power > 0) [needs[species], orders[species]] = [Math.max(1, needs[species]), 0];
  return { ...reaction, needs, orders, saturation };
}

function directionsOf(reaction: Reaction, species: string[]): OneWayReaction[] {
  checkOptions('a reaction', reaction, ['equation', 'rate', 'reverseRate', 'law']);
  const { equation, rate, reverseRate, law = 'mass-action' } = reaction;
  const [name, [left, right]] = [show(equation), sidesOf(equation, species)];
  const forward = oneWay(name, rate, left, right);
  const saturation = parseRateLaw(law, equation, species, forward.changes);
  if (!isReversible(equation)) {
    if (reverseRate !== undefined) refuse(`the reverseRate of ${name}`, 'left out, or the arrow be <->', reverseRate);
    return [saturation ? saturating(forward, saturation) : forward];
  }
  if (saturation) refuse(`the law of ${name}`, 'mass-action, or each direction be a reaction of its own', law);
  if (reverseRate === undefined)
    refuse(`the reverseRate of ${name}`, 'given, while rate goes from left to right', reverseRate);
  return [forward, oneWay(`the reverse of ${name}`, reverseRate, right, left)];
}

/** For each reaction, its one or two directions. */
export function readNetwork(reactions: readonly Reaction[], species: string[]): OneWayReaction[][] {
  if (!Array.isArray(reactions) || reactions.length < 1 || reactions.length > MAX_REACTIONS)
    refuse('reactions', `a list of 1 to ${MAX_REACTIONS}`, reactions);
  const network = Array.from(reactions, (reaction: Reaction) => directionsOf(reaction, species));
  checkInteger('the number of reactions, with two for each <->,', network.flat().length, 1, MAX_REACTIONS);
  return network;
}

/** What multiplies the rate: any saturation, and the sets of reactants, were the counts Poisson variates of these means. */
export function activityOf({ orders, saturation }: OneWayReaction, counts: number[]): number {
  let activity = saturation ? saturationAt(saturation, counts[saturation.species]) : 1;
  orders.forEach((order, i) => {
    for (let k = 1; k <= order; k++) activity *= counts[i] / k;
  });
  return activity;
}

/** The derivative of the logarithm of {@link activityOf} by that of one count. */
export function elasticityOf({ orders, saturation }: OneWayReaction, counts: number[], species: number): number {
  if (saturation?.species !== species) return orders[species];
  return orders[species] + saturation.power * (1 - saturationAt(saturation, counts[species]));
}
