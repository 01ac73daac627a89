#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { type ErrorCode, MonteGpuError } from '../base/errors.js';
import { version } from '../base/version.js';
import { analyzeCommand } from './commands/analyze.js';
import { benchCommand } from './commands/bench.js';
import { devicesCommand } from './commands/devices.js';
import { generatorsCommand } from './commands/generators.js';
import { mergeCommand } from './commands/merge.js';
import { qualityCommand } from './commands/quality.js';
import { runCommand } from './commands/run.js';
import { sampleCommand } from './commands/sample.js';
import { selftestCommand } from './commands/selftest.js';
import { simulateCommand } from './commands/simulate.js';
import { submitCommand } from './commands/submit.js';
import { tourCommand } from './commands/tour.js';
import { walkCommand } from './commands/walk.js';
import { workerCommand } from './commands/worker.js';

const COMMANDS = [
  tourCommand,
  devicesCommand,
  generatorsCommand,
  selftestCommand,
  benchCommand,
  sampleCommand,
  qualityCommand,
  simulateCommand,
  analyzeCommand,
  walkCommand,
  runCommand,
  mergeCommand,
  submitCommand,
  workerCommand,
];

/** The failures that changing the command would cure. */
const BAD_INPUT: ErrorCode[] = ['bad-input', 'bad-data', 'limit', 'stream-overlap'];

/** Says what went wrong, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const expected = error instanceof MonteGpuError || (error instanceof Error && 'syscall' in error);
  console.error(expected ? `error: ${error.message}` : error);
  return error instanceof MonteGpuError && BAD_INPUT.includes(error.code) ? 2 : 1;
}

// A reader that has seen enough closes the pipe; that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(['EPIPE', 'ECONNRESET'].includes(error.code ?? '') ? 0 : report(error)),
);

const program = new Command('montegpu')
  .description('Monte Carlo on any GPU. With no command, it runs the tour.')
  .version(version)
  .exitOverride();
for (const command of COMMANDS) program.addCommand(command().copyInheritedSettings(program));

const words = process.argv.slice(2);
try {
  await program.parseAsync(words.length > 0 ? words : ['tour'], { from: 'user' });
} catch (error) {
  process.exitCode = report(error);
}
