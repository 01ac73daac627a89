// Named things with parameters, spelled `name:key=value,key=value` on the command line and in stored files.
import { checkChoice, checkOptions, refuse } from './checks.js';

/** A parameter as parsed: a number where that loses nothing, a list where values are joined by `/`, else text. */
export type SpecValue = number | bigint | boolean | string | SpecValue[];

/** Factories by name. Each checks its own options. */
export type Registry<T> = Readonly<Record<string, (options: never) => T>>;

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function parseValue(text: string): SpecValue {
  if (text.includes('/')) return text.split('/').map(parseValue);
  if (text === 'true' || text === 'false') return text === 'true';
  if (/^[+-]?\d+$/.test(text) && !Number.isSafeInteger(Number(text))) return BigInt(text);
  return DECIMAL.test(text) ? Number(text) : text;
}

function parseSpec(kind: string, text: string): { name: string; options: Record<string, SpecValue> } {
  if (typeof text !== 'string') refuse(kind, 'text such as name:key=value', text);
  const [name, ...rest] = text.split(':');
  const options = new Map<string, SpecValue>();
  for (const pair of rest.length > 0 ? rest.join(':').split(',') : []) {
    const [, key, value] = /^\s*(\w+)\s*=\s*(\S+)\s*$/.exec(pair) ?? [];
    if (key === undefined || options.has(key)) refuse(kind, 'spelled name:key=value,key=value, each key once', text);
    options.set(key, parseValue(value));
  }
  return { name: name.trim(), options: Object.fromEntries(options) };
}

/** Builds the thing that `text` names. `kind` says what it is in messages. */
export function fromSpec<T>(kind: string, registry: Registry<T>, text: string): T {
  const { name, options } = parseSpec(kind, text);
  return registry[checkChoice(kind, name, Object.keys(registry))](options as never);
}

/** The registry entry for a factory that has no parameters: it refuses any. */
export function withoutOptions<T extends { name: string }>(factory: () => T): (options: object) => T {
  return (options) => {
    const made = factory();
    checkOptions(made.name, options, []);
    return made;
  };
}

/** The inverse of {@link fromSpec}; undefined parameters are left out. */
export function toSpec(name: string, options: Record<string, SpecValue | undefined> = {}): string {
  const spell = (value: SpecValue): string => (Array.isArray(value) ? value.map(spell).join('/') : String(value));
  const pairs = Object.entries(options).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${spell(value)}`,
  );
  return pairs.length > 0 ? `${name}:${pairs.join(',')}` : name;
}
