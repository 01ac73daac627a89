// Laws as the options of other laws.
import { refuse } from '../base/checks.js';
import type { Distribution } from './distribution.js';
import type { Formula } from './formula.js';

/** A law inside another. */
export type Part = Formula & {
  /** Its name as a list, which is how a spec nests it: `weibull/shape=2/scale=1`. */
  spelling: string;
  cost: number;
};

export function checkPart(what: string, law: Distribution | undefined, type: 'f32' | 'u32' = 'f32'): Part {
  const formula = law?.type === type ? law.sampler?.formula : undefined;
  if (!law || !formula) {
    const allowed = type === 'f32' ? 'a law of single floats, such as exponential()' : 'a count, such as poisson()';
    refuse(what, allowed, law?.name ?? law);
  }
  // Brackets keep deeper laws apart in a name, which a spec cannot spell.
  const spelling = law.name.includes('/') ? `(${law.name})` : law.name.replace(/[:,]/g, '/');
  return { ...formula, spelling, cost: law.sampler.cost };
}
