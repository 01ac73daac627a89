import { Command } from 'commander';
import { showCount } from '../../base/checks.js';
import type { RandomGenerator } from '../../generators/generator.js';
import { listGenerators, parseGenerator } from '../../generators/registry.js';
import { jsonFlag } from '../options.js';
import { type CommonFlags, formatTable, printJson } from '../terminal.js';

function describe({ name, facts, layout }: RandomGenerator) {
  return {
    name,
    ...facts,
    bits: 32 - Math.clz32(facts.max - facts.min),
    defaultStreams: layout.defaultStreams,
    spacing: layout.spacing,
  };
}

export function generatorsCommand(): Command {
  return new Command('generators')
    .description('list the generators, with their periods, sizes and known weaknesses')
    .argument('[names...]', 'only these, such as ranlux:level=4')
    .addOption(jsonFlag())
    .action((names: string[], { json }: CommonFlags) => {
      const generators = (names.length > 0 ? names.map(parseGenerator) : listGenerators()).map(describe);
      if (json) return printJson({ generators });
      const rows = generators.map((g) => [
        g.name,
        g.standing,
        showCount(g.period),
        String(g.bits),
        String(g.stateBytes),
        g.reference,
      ]);
      console.log(formatTable(['generator', 'standing', 'period', 'bits', 'state (bytes)', 'equals'], rows));
      for (const { name, title, weaknesses, classicSeed } of generators) {
        console.log(`\n${name}: ${title}\n  Weaknesses: ${weaknesses}\n  Classic seed: ${classicSeed}`);
      }
    });
}
