// The flags of a command that runs a simulation, from the option table of its family.
import { type Command, Option as Flag } from 'commander';
import { checkChoice, refuse } from '../../base/checks.js';
import { splitSides } from '../../base/decimal.js';
import { parseIntervals } from '../../base/intervals.js';
import type { Form, Option, OptionTable } from '../../base/options.js';
import { parseGenerator } from '../../generators/registry.js';
import {
  adapterFlag,
  checkpointFlag,
  deviceFlag,
  flag,
  jsonFlag,
  listOf,
  parseCount,
  parseReal,
  parseSeed,
} from '../options.js';
import { FileFlag, flagOf, isData, readFileFlags, readingKey } from './file-flags.js';

/** Options that ask for arrays in the library. On the command line they name the file that gets those. */
const FILE_FLAGS = ['series', 'coordinates'];

function parseConstants(name: string, text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const constants = new Map(Object.entries(earlier));
  for (const pair of text.split(',')) {
    const [, key, value] = /^\s*(\w+)\s*=(.*)$/.exec(pair) ?? [];
    if (key === undefined || constants.has(key)) refuse(name, 'spelled name=1.5,other=2, each name once', text);
    constants.set(key, parseReal(`${key} in ${name}`, value));
  }
  return Object.fromEntries(constants);
}

/** What stands for a value in the help, and the parser of one. The library checks the value itself. */
function spellingOf(
  form: Form,
): [placeholder: string, parse: (name: string, text: string, earlier?: never) => unknown] {
  switch (form.type) {
    case 'integer':
      if (form.auto) return ['count|auto', (name, text) => (text === 'auto' ? text : parseCount(name, text))];
      return ['count', (form.bounds.min ?? 0) < 0 ? parseReal : parseCount];
    case 'number':
      return ['x', parseReal];
    case 'boolean':
      return ['true|false', (name, text) => checkChoice(name, text, ['true', 'false']) === 'true'];
    case 'seed':
      return ['seed', parseSeed];
    case 'generator':
      return ['name', (_, text) => parseGenerator(text)];
    case 'choice':
    case 'spec':
      return ['name', (_, text) => (form.type === 'spec' && form.parsed ? form.parse(text) : text)];
    case 'intervals':
      return ['low:high,...', parseIntervals];
    case 'constants':
      return ['name=x,...', parseConstants];
    case 'arrays':
      return ['[name=]file', (_, text, earlier: string[] = []) => [...earlier, text]];
    case 'file':
    case 'code':
      return ['file', (name, text) => new FileFlag(name, form, text)];
    case 'data': {
      const [placeholder, parse] = form.named ? spellingOf(form.named.form as Form) : [];
      return [
        placeholder ? `${placeholder}|file` : 'file',
        (name, text) => (parse && !isData(text) ? parse(name, text) : new FileFlag(name, form, text)),
      ];
    }
    default: {
      const [placeholder, parse] = spellingOf(form.item.form as Form);
      return form.type === 'sides' ? ['sides', listOf(parse, splitSides)] : [`${placeholder},...`, listOf(parse)];
    }
  }
}

function addFlags(command: Command, options: [string, Option][]): void {
  for (const [key, { form, help, fallbackText, required }] of options) {
    if (!form) continue;
    const name = flagOf(key);
    const [placeholder, parse] = spellingOf(form);
    // A switch that stands alone is true.
    const value = form.type === 'boolean' ? `[${placeholder}]` : `<${placeholder}>`;
    const made = FILE_FLAGS.includes(key)
      ? new Flag(`${name} <file>`, `${help}, in this CSV file`)
      : flag(`${name} ${value}`, `${help}${fallbackText ? ` (default: ${fallbackText})` : ''}`, parse);
    command.addOption((form.type === 'choice' ? made.choices(form.choices) : made).makeOptionMandatory(required));
    const reading = Object.entries((form.type === 'file' && form.reading) || {});
    addFlags(
      command,
      reading.map(([part, option]) => [readingKey(key, part), option]),
    );
  }
}

export function addRunFlags(command: Command, table: OptionTable): Command {
  addFlags(command, Object.entries(table));
  return command
    .hook('preAction', () => readFileFlags(command, table))
    .option('--checkpoint <file>', 'save the run there, also when it is stopped, and go on from it if it exists')
    .addOption(checkpointFlag())
    .addOption(deviceFlag())
    .addOption(adapterFlag())
    .addOption(jsonFlag());
}
