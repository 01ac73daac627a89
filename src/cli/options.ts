// The flags that commands share, and the parsers of their values.
import { Option } from 'commander';
import { checkInteger, checkNumber, refuse } from '../base/checks.js';
import { groupingMark, parseInteger, parseNumber } from '../base/decimal.js';
import { parseGenerator } from '../generators/registry.js';
import { DEVICE_KINDS } from '../node/adapters.js';

/** A whole number of any size, in any spelling that a job takes. */
export function parseWhole(name: string, text: string): bigint {
  const value = groupingMark(text.trim()) ? undefined : parseNumber(text);
  const whole = parseInteger(text) ?? (Number.isSafeInteger(value) ? BigInt(value as number) : -1n);
  return whole >= 0n
    ? whole
    : refuse(name, 'a whole number of at least 0, such as 1000, 1_000, 1e3, 0x3e8 or 2^10', text);
}

export function parseCount(name: string, text: string): number {
  const whole = parseWhole(name, text);
  return checkInteger(name, whole <= Number.MAX_SAFE_INTEGER ? Number(whole) : whole, 0);
}

export function parseReal(name: string, text: string): number {
  return (
    parseNumber(text) ??
    (/^\s*0(b[01]+|o[0-7]+)\s*$/i.test(text) ? Number(text) : refuse(name, 'a finite number', text))
  );
}

/** A flag with a value. `parse` gets the flag's name, for its messages, and its value so far if it is repeated. */
export function flag<T>(
  flags: string,
  description: string,
  parse: (name: string, text: string, earlier?: never) => T,
): Option {
  const option = new Option(flags, description);
  return option.argParser((text, earlier) => parse(option.long as string, text, earlier as never));
}

/** A parser of values separated by commas, or as `split` finds them. */
export function listOf<T>(parse: (name: string, text: string) => T, split = (text: string) => text.split(',')) {
  return (name: string, text: string): T[] => split(text).map((part) => parse(`each value of ${name}`, part.trim()));
}

/** Text that reads as a number must be an integer, so that it is the seed that the library makes of that number. */
export function parseSeed(name: string, text: string): bigint | string {
  if (/^[+-]?\d+$/.test(text)) return BigInt(text);
  return Number.isNaN(Number(text)) && text !== 'NaN'
    ? text
    : refuse(name, 'an integer in decimal digits, or a word', text);
}

export const seedFlag = (): Option =>
  flag('--seed <seed>', 'an integer or a word, which is hashed (default: a fresh one)', parseSeed);

export const generatorFlag = (description = 'such as philox (the default) or ranlux:level=4'): Option =>
  flag('--generator <name>', `${description}; see \`montegpu generators\``, (_, text) => parseGenerator(text));

export const deviceFlag = (): Option =>
  new Option('--device <kind>', 'which kind of device to use').choices(['auto', ...DEVICE_KINDS]);

export const adapterFlag = (): Option =>
  new Option('--adapter <name>', 'which GPU to use: its number in `montegpu devices`, or part of its name');

export const secondsFlag = (flags: string, description: string, min: number): Option =>
  flag(flags, description, (name, text) => checkNumber(name, parseReal(name, text), { min, max: 1e6 }));

export const checkpointFlag = (): Option =>
  secondsFlag('--checkpoint-every <seconds>', 'the time between checkpoints', 0).default(60);

export const jsonFlag = (): Option => new Option('--json', 'print one JSON document');
