// The kinds of setting. Each knows how to read itself from the text of a URL or of a control.

export type Value = string | number | boolean;

export interface Field<Type extends Value = Value> {
  label: string;
  initial: Type;
  /** What `parse` accepts, to finish the sentence "It must be …". */
  allowed: string;
  /** Undefined for text that is not allowed. */
  parse(text: string): Type | undefined;
  /** What its control needs. Without any of it, the control follows the type of the value. */
  options?: Record<string, Type>;
  range?: { least: number; most: number; step: number; slider: boolean };
  /** The page has its own control for it. */
  hidden?: boolean;
}

export type Fields = Record<string, Field>;
export type Values<Of extends Fields> = { [Key in keyof Of]: Of[Key]['initial'] };

function oneOf<Type extends Value>(label: string, options: Record<string, Type>, initial: Type): Field<Type> {
  const values = Object.values(options);
  const parse = (text: string) => values.find((value) => String(value) === text);
  return { label, initial, options, parse, allowed: `one of ${values.join(', ')}` };
}

/** One key of a table, whose entries are labels or have one. */
export function choice<Key extends string>(
  label: string,
  entries: Record<Key, string | { label: string }>,
  initial: NoInfer<Key>,
): Field<Key> {
  const options = Object.entries<string | { label: string }>(entries).map(([key, entry]) => [
    typeof entry === 'string' ? entry : entry.label,
    key,
  ]);
  return oneOf(label, Object.fromEntries(options), initial);
}

/** A power of two from 2^least to 2^most. */
export function powerOfTwo(
  label: string,
  [least, most]: readonly [number, number],
  initial: number,
  spell = (value: number) => value.toLocaleString('en'),
): Field<number> {
  const values = Array.from({ length: most - least + 1 }, (_, i) => 2 ** (least + i));
  return oneOf(label, Object.fromEntries(values.map((value) => [spell(value), value])), initial);
}

/** With a step of 1 or more, only whole numbers are allowed. */
export function number(
  label: string,
  { least, most, step = 1, slider = true }: { least: number; most: number; step?: number; slider?: boolean },
  initial: number,
): Field<number> {
  return {
    label,
    initial,
    range: { least, most, step, slider },
    allowed: `a ${step >= 1 ? 'whole ' : ''}number from ${least} to ${most}`,
    parse(text) {
      const value = /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
      return value >= least && value <= most && (step < 1 || Number.isInteger(value)) ? value : undefined;
    },
  };
}

export function toggle(label: string, initial: boolean): Field<boolean> {
  return { ...oneOf<boolean>(label, { true: true, false: false }, initial), options: undefined };
}

export function text(
  label: string,
  allowed: string,
  accepts: (text: string) => boolean,
  initial: string,
): Field<string> {
  return { label, initial, allowed, parse: (given) => (accepts(given) ? given : undefined) };
}

export const seed = (): Field<number> => number('Seed', { least: 0, most: 1e9, slider: false }, 1);
