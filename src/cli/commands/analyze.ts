import { Command, Option } from 'commander';
import { analyzeRuns } from '../../analysis/analyze-series.js';
import { concerning, warningsOf } from '../../analysis/findings.js';
import { type Assessment, checkSeries } from '../../analysis/series.js';
import { checkChoice, checkInteger, refuse, show } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import type { Column, ReadOptions } from '../../node/series/columns.js';
import { readSeriesFile } from '../../node/series/file.js';
import { flag, jsonFlag, parseCount } from '../options.js';
import { formatFigure, formatMean, formatTable, printJson, printWarnings } from '../terminal.js';

/** A parser of a character, given by its name or as itself. */
const character =
  (names: Record<string, string>) =>
  (name: string, text: string): string =>
    Object.values(names).includes(text) ? text : names[checkChoice(name, text, Object.keys(names))];

function parseHeader(name: string, text: string): number | 'none' {
  if (text === 'none') return text;
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(name, 'the number of a line, from 1, or none', text);
}

/** `discard` counts from the start of the file, and so includes the `warmup` that the reader has left out. */
function analyze({ name, values }: Column, discard: number, warmup = 0): Assessment {
  const first = Math.max(0, discard - warmup);
  if (values.length > first) return analyzeRuns(checkSeries('series', values.subarray(first)));
  const cause =
    values.length > 0 ? `has ${warmup + values.length} values, so --discard ${discard} leaves none` : 'has no values';
  throw new MonteGpuError('bad-input', `column ${show(name)} ${cause}`);
}

/** A warning names at most this many columns, or those of a wide table would bury its text. */
const MAX_NAMED = 10;

const listColumns = (names: string[]): string =>
  names.length > MAX_NAMED ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more columns` : names.join(', ');

export function analyzeCommand(): Command {
  const delimiters = { comma: ',', semicolon: ';', tab: '\t', space: ' ', pipe: '|' };
  return new Command('analyze')
    .description('give the mean, error and autocorrelation time of each series in a file')
    .argument('<file>', 'CSV, TSV, columns divided by spaces, or .npy; - for standard input')
    .addOption(
      new Option(
        '--column <name>',
        'a name, or a number from 1; may be repeated (default: all with numbers)',
      ).argParser((text, earlier: string[] = []) => [...earlier, text]),
    )
    .addOption(flag('--discard <count>', 'values to drop from the start of each series', parseCount))
    .option('--skip-missing', 'leave out empty cells, NaN and the like')
    .addOption(flag('--delimiter <name>', Object.keys(delimiters).join(', '), character(delimiters)))
    .addOption(flag('--decimal <mark>', 'point or comma', character({ point: '.', comma: ',' })))
    .addOption(flag('--header <line>', 'the number of the line that names the columns, or none', parseHeader))
    .addOption(flag('--skip-lines <count>', 'lines to ignore at the top', parseCount))
    .option('--encoding <name>', 'such as windows-1252, for text that is not UTF-8 or UTF-16')
    .addOption(
      flag('--axis <axis>', 'in a .npy file, 0 if each column is a series, 1 if each row is', (name, text) =>
        checkInteger(name, parseCount(name, text), 0, 1),
      ),
    )
    .addOption(jsonFlag())
    .action(
      async (file: string, { json, discard = 0, ...options }: ReadOptions & { json?: boolean; discard?: number }) => {
        const read = await readSeriesFile(file, options);
        const results = read.columns.map((column) => ({ name: column.name, ...analyze(column, discard, read.warmup) }));
        const findings = results.flatMap(({ name, findings }) => concerning(findings, { quantities: [name] }));
        const warnings = [...read.warnings, ...warningsOf(findings, listColumns)];
        printWarnings(warnings);
        if (json) {
          const entries = results.map(({ name, mean, error, tau, count }) => [name, { mean, error, tau, count }]);
          return printJson({ columns: Object.fromEntries(entries), warnings });
        }
        const rows = results.map((result) => [
          result.name,
          formatMean(result),
          formatFigure(result.tau),
          String(result.count),
        ]);
        console.log(formatTable(['column', 'mean', 'tau', 'count'], rows));
      },
    );
}
