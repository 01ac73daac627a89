// The reason to distrust an annealing: its members descend from few of those that it began with.
import { type Finding, roundedUp } from '../../analysis/findings.js';

/** The bias of a population falls as its families grow in number, and the errors need many over all populations. */
const MIN_FAMILIES = { each: 10, all: 100 };

/** `families` has the result of that name for each sample. The worst twentieth of them are let pass. */
export function familyFindings(
  families: readonly number[],
  { population = 0, replicas }: { population?: number; replicas: number },
): Finding[] {
  const wanted = Math.max(MIN_FAMILIES.each, MIN_FAMILIES.all / replicas);
  const found = families.toSorted((a, b) => a - b)[Math.floor(families.length / 20)];
  if (found >= wanted) return [];
  const count = `${families.length > 1 ? 'in the harder samples ' : ''}a population has in effect ${found.toPrecision(2)}`;
  const problem = `few families survive, so results may be biased and errors too small: ${count}, and needs ${Math.ceil(wanted)}`;
  // A count near its least value says little of how many more members it would take.
  const remedy = `take a population of ${roundedUp((2 * population * wanted) / found)} or more; more sweeps may help too`;
  return [{ code: 'few-families', problem, remedy, severity: wanted / found, evidence: { families: found } }];
}
