#!/usr/bin/env node
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { type ErrorCode, MonteGpuError } from '../base/errors.js';
import { version } from '../base/version.js';
import { discardDrafts, isClosedPipe } from '../node/files.js';
import { withoutCredentials } from '../queue/address.js';
import { guardWrites } from './standard-streams.js';

/** Only the one that is asked for is loaded, which keeps the start quick. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  tour: async () => (await import('./commands/tour.js')).tourCommand(),
  devices: async () => (await import('./commands/devices.js')).devicesCommand(),
  generators: async () => (await import('./commands/generators.js')).generatorsCommand(),
  selftest: async () => (await import('./commands/selftest.js')).selftestCommand(),
  bench: async () => (await import('./commands/bench.js')).benchCommand(),
  sample: async () => (await import('./commands/sample.js')).sampleCommand(),
  sobol: async () => (await import('./commands/sobol.js')).sobolCommand(),
  quality: async () => (await import('./commands/quality.js')).qualityCommand(),
  simulate: async () => (await import('./commands/simulate.js')).simulateCommand(),
  anneal: async () => (await import('./commands/anneal.js')).annealCommand(),
  integrate: async () => (await import('./commands/estimates.js')).integrateCommand(),
  mean: async () => (await import('./commands/estimates.js')).meanCommand(),
  posterior: async () => (await import('./commands/posterior.js')).posteriorCommand(),
  analyze: async () => (await import('./commands/analyze.js')).analyzeCommand(),
  walk: async () => (await import('./commands/walk.js')).walkCommand(),
  particles: async () => (await import('./commands/particles.js')).particlesCommand(),
  run: async () => (await import('./commands/run.js')).runCommand(),
  merge: async () => (await import('./commands/merge.js')).mergeCommand(),
  submit: async () => (await import('./commands/submit.js')).submitCommand(),
  worker: async () => (await import('./commands/worker.js')).workerCommand(),
};

/** The failures that changing the command would cure. */
const BAD_INPUT: ErrorCode[] = ['bad-input', 'bad-data', 'limit', 'stream-overlap'];

/** Says what went wrong, and returns the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const expected = error instanceof MonteGpuError || (error instanceof Error && 'syscall' in error);
  console.error(withoutCredentials(expected ? `error: ${error.message}` : inspect(error)));
  return error instanceof MonteGpuError && BAD_INPUT.includes(error.code) ? 2 : 1;
}

guardWrites(process.stdout, (error) => {
  discardDrafts();
  process.exit(isClosedPipe(error) ? 0 : report(error));
});
// A run is not given up for its log, but its status must tell that warnings may be lost.
guardWrites(process.stderr, (error) => {
  if (!isClosedPipe(error)) process.exitCode ||= 1;
});

const program = new Command('montegpu')
  .description('Monte Carlo on any GPU. With no command, it runs the tour.')
  .version(version)
  // A mistyped command line may hold the address of Redis anywhere.
  .configureOutput({ outputError: (message, write) => write(withoutCredentials(message)) })
  .exitOverride();

const words = process.argv.length > 2 ? process.argv.slice(2) : ['tour'];
const wanted = Object.hasOwn(COMMANDS, words[0]) ? [COMMANDS[words[0]]] : Object.values(COMMANDS);
for (const load of wanted) program.addCommand((await load()).copyInheritedSettings(program));
try {
  await program.parseAsync(words, { from: 'user' });
} catch (error) {
  process.exitCode = report(error);
}
