// A schedule is updates joined by `+`, each done `repeat` times in a sweep: `heat-bath+over-relaxation:repeat=4`.
import { checkInteger, refuse } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import { fromSpec } from '../base/spec.js';
import type { AnyPlan, Model } from './spins/model.js';
import type { Update, UpdateMethod } from './update.js';
import { UPDATES } from './update-table.js';

export interface Entry {
  method: UpdateMethod;
  repeat: number;
}

const MAX_ENTRIES = 16;
const MAX_REPEATS = 4096;

/** An entry as it applies to one lattice. */
export type PlannedEntry = Entry & Update<AnyPlan>;

export function parseSchedule(text: string): Entry[] {
  if (typeof text !== 'string') refuse('update', 'text such as heat-bath or metropolis+tempering', text);
  const registry = Object.fromEntries(
    Object.entries(UPDATES).map(([name, factory]) => [
      name,
      ({ repeat = 1, ...options }: { repeat?: number }): Entry => ({
        method: factory(options as never),
        repeat: checkInteger(`repeat of ${name}`, repeat, 1, MAX_REPEATS),
      }),
    ]),
  );
  // A plus before a digit belongs to a number.
  const parts = text.split(/\+(?![\d.])/);
  checkInteger('the number of updates in a schedule', parts.length, 1, MAX_ENTRIES);
  return parts.map((part) => fromSpec('update', registry, part));
}

export function scheduleName(schedule: readonly Entry[]): string {
  const spell = ({ method: { name }, repeat }: Entry): string =>
    repeat === 1 ? name : `${name}${name.includes(':') ? ',' : ':'}repeat=${repeat}`;
  return schedule.map(spell).join('+');
}

/** Throws, with the reason, unless the schedule samples the model. */
export function planSchedule(
  schedule: readonly Entry[],
  model: Model,
  updateOf: (method: UpdateMethod) => Update<AnyPlan> | string,
): PlannedEntry[] {
  const planned = schedule.map(({ method, repeat }) => {
    const update = updateOf(method);
    if (typeof update !== 'string') return { ...update, method, repeat };
    throw new MonteGpuError('bad-input', `${method.name} cannot update ${model.name}: ${update}`);
  });
  if (planned.some(({ insufficiency }) => !insufficiency)) return planned;
  throw new MonteGpuError('bad-input', `${planned[0].method.name} is not enough: ${planned[0].insufficiency}`);
}

/** Whether the number of spins in each state never changes. */
export const conserves = (schedule: readonly Update<AnyPlan>[]): boolean =>
  schedule.every((update) => update.composition ?? update.insufficiency);
