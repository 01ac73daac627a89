import { Command } from 'commander';
import { refuse } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import type { FileForm } from '../../base/options.js';
import {
  ANNEAL_TABLE,
  type Annealing,
  type AnnealOptions,
  planAnnealing,
  runAnnealing,
} from '../../lattice/anneal/anneal.js';
import type { AnnealProgress } from '../../lattice/anneal/search.js';
import { FileError, readWhole, refusePath, writeWhole } from '../../node/files.js';
import { checkpointing } from '../../runner/checkpoints.js';
import { FileFlag } from '../runs/file-flags.js';
import { addRunFlags } from '../runs/flags.js';
import type { RunFlags } from '../runs/perform.js';
import { adviseOnThreads, formatDevice, printJson, printWarnings, withDevice } from '../terminal.js';

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
const LINE_WIDTH = 100;

function printAnnealing({ inputs, formula, best, others, anneals, sweeps, endedBy, labels, device }: Annealing): void {
  const { problem, graph, replicas, startTemperature, endTemperature, generator, seed } = inputs;
  const end = { target: ', to the target', stop: ', until it was stopped', seconds: '', sweeps: '' }[endedBy];
  console.log(`${problem} on ${graph.vertices} vertices and ${graph.edges} edges: ${formula}`);
  console.log(`${replicas} × ${sweeps} sweeps, cooling from ${startTemperature} to ${endTemperature}${end}`);
  console.log(`Generator: ${generator}, seed ${seed}\nDevice: ${formatDevice(device)}\n`);
  console.log(`Best value found: ${best.value}, in ${best.found} of ${anneals} anneals. A better one may exist.`);
  if (others.length > 0) console.log(`Other states: ${others.map(({ value }) => value).join(', ')}`);
  console.log('Its state, by vertex:');
  let line = '';
  for (const [vertex, value] of best.state.entries()) {
    const word = labels ? `${JSON.stringify(labels[vertex])}=${value}` : String(value);
    if (line && line.length + word.length >= LINE_WIDTH) line = (console.log(line), '');
    line += line ? ` ${word}` : word;
  }
  console.log(line);
}

/** Gives each new best value a line. A terminal also shows how far the search is. */
function progressLines(unit: 'sweeps' | 's'): { show(progress: AnnealProgress): void; clear(): void } {
  const clear = (): void => void (process.stderr.isTTY && process.stderr.write('\r\x1b[K'));
  let shown: number | undefined;
  return {
    clear,
    show({ done, total, best }) {
      const place = `${unit === 's' ? done.toFixed(1) : done} of ${total} ${unit}`;
      clear();
      if (best !== shown) console.error(`best ${(shown = best)} after ${place}`);
      if (process.stderr.isTTY) process.stderr.write(`${place}; Ctrl-C gives the best so far`);
    },
  };
}

/** The options that keep a checkpoint at `path`, and go on from one that is there. */
async function checkpointAt(path: string, seconds: number, stop: AbortSignal): Promise<Partial<AnnealOptions>> {
  const resume = await readWhole(path).catch((error: unknown) => {
    if (!(error instanceof FileError)) throw error;
    return error.code === 'ENOENT' ? undefined : refusePath('--checkpoint', 'read', path, error);
  });
  const save = (snapshot: Uint8Array): Promise<void> => writeWhole(path, [snapshot]);
  const { onProgress, onCheckpoint } = checkpointing({ seconds, atBothEnds: true, save });
  return {
    resume,
    onProgress,
    async onCheckpoint(snapshot) {
      await (stop.aborted ? save(await snapshot()) : onCheckpoint?.(snapshot));
    },
  };
}

async function run(flags: RunFlags<AnnealOptions>): Promise<void> {
  const { device: kind, adapter, json, checkpoint, checkpointEvery, ...rest } = flags;
  const stopper = new AbortController();
  const saving = checkpoint === undefined ? {} : await checkpointAt(checkpoint, checkpointEvery, stopper.signal);
  const options = { ...rest, ...saving, stop: stopper.signal } as AnnealOptions;
  const lines = progressLines(options.sweeps ? 'sweeps' : 's');
  options.onProgress = (progress) => {
    saving.onProgress?.(progress);
    lines.show(progress);
  };
  const hear = (name: keyof typeof EXIT_CODES): void => {
    process.exitCode = EXIT_CODES[name];
    stopper.abort();
  };
  try {
    const plan = planAnnealing(options);
    const threads = plan.on().placement.streams;
    const result = await withDevice({ device: kind, adapter }, (device) => {
      adviseOnThreads(device, threads, 'raise --replicas, or give --replicas auto');
      for (const name of Object.keys(EXIT_CODES)) process.on(name, hear);
      return runAnnealing(device, plan, options).finally(lines.clear);
    });
    printWarnings(result.warnings);
    if (json) printJson(result);
    else printAnnealing(result);
  } catch (cause) {
    if (!saving.resume || !(cause instanceof MonteGpuError) || !/snapshot|saved/.test(cause.message)) throw cause;
    const message = `${checkpoint}: ${cause.message}. To start afresh, move the file away or name another`;
    throw new MonteGpuError(cause.code, message, { cause });
  } finally {
    for (const name of Object.keys(EXIT_CODES)) process.off(name, hear);
  }
}

export function annealCommand(): Command {
  const { form, help } = ANNEAL_TABLE.graph;
  const command = new Command('anneal').description('search for the best state of a max-cut, QUBO or Ising problem');
  // The file is an argument here. It is read as the flag --graph of other commands is, with the same flags beside it.
  command.argument('<file>', help).hook('preAction', () => {
    const { graph } = command.opts<{ graph?: FileFlag }>();
    if (graph) refuse('--graph', 'left out, since the file is the argument', graph.text);
    command.setOptionValue('graph', new FileFlag('--graph', form as FileForm, command.args[0]));
  });
  addRunFlags(command, ANNEAL_TABLE);
  command.options
    .find(({ long }) => long === '--graph')
    ?.makeOptionMandatory(false)
    .hideHelp();
  return command.action(() => run(command.opts()));
}
