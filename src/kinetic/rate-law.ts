// Rate laws that saturate in the count x of one species, by the factor 1 / (1 + (half / x)^power).
import { checkChoice, checkNumber, checkOptions, refuse, show } from '../base/checks.js';
import { fromSpec, type SpecValue } from '../base/spec.js';

export interface Saturation {
  /** The index of the species. */
  species: number;
  /** The count at which the factor is ½. */
  half: number;
  /** Hill's coefficient, which is negative for a repressor. */
  power: number;
}

/** The factor at a count, which may be a mean. */
export const saturationAt = ({ half, power }: Saturation, count: number): number => 1 / (1 + (half / count) ** power);

/** A count over any of these stays within the range of f32. */
const HALF_BOUNDS = { min: 1e-20, max: 1e20 };
const POWER_BOUNDS = { min: 1e-3, max: 100 };

type Parameters = Record<string, SpecValue | undefined>;

/** Reads the spec of a reaction's law. Mass action has no saturation. */
export function parseRateLaw(
  law: string,
  equation: string,
  names: string[],
  changes: number[],
): Saturation | undefined {
  const of = (key: string): string => `${key} in the law of ${show(equation)}`;
  function speciesOf(key: string, name: SpecValue | undefined): number {
    if (name !== undefined) return names.indexOf(checkChoice(of(key), String(name), names));
    const consumed = changes.flatMap((change, i) => (change < 0 ? i : []));
    return consumed.length === 1
      ? consumed[0]
      : refuse(of(key), `given, since the reaction consumes ${consumed.length} species`, name);
  }
  const laws = {
    'mass-action': (options: Parameters) => void checkOptions('mass-action', options, []),
    'michaelis-menten'(options: Parameters): Saturation {
      checkOptions('michaelis-menten', options, ['km', 'substrate']);
      const half = checkNumber(of('km'), options.km, HALF_BOUNDS);
      return { species: speciesOf('substrate', options.substrate), half, power: 1 };
    },
    hill(options: Parameters): Saturation {
      checkOptions('hill', options, ['k', 'n', 'activator', 'repressor']);
      const { k, n, activator, repressor } = options;
      const [half, power] = [checkNumber(of('k'), k, HALF_BOUNDS), checkNumber(of('n'), n, POWER_BOUNDS)];
      if (repressor === undefined) return { species: speciesOf('activator (or repressor)', activator), half, power };
      if (activator !== undefined) refuse(of('activator'), 'left out when there is a repressor', activator);
      return { species: speciesOf('repressor', repressor), half, power: -power };
    },
  };
  return fromSpec<Saturation | undefined>(`the law of ${show(equation)}`, laws, law);
}
