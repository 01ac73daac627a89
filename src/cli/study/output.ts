// What the commands for studies say while they work, and at the end.
import { join } from 'node:path';
import { MonteGpuError } from '../../base/errors.js';
import type { Progress } from '../../base/work.js';
import { warningsIn } from '../../jobs/results.js';
import { describeTask } from '../../jobs/study.js';
import type { StudyFolder } from '../../node/study/folder.js';
import { OUTPUTS } from '../../node/study/manifest.js';
import { writeOutputs } from '../../node/study/outputs.js';
import type { StudyOptions, TaskFailure } from '../../node/study/run.js';
import { percent } from '../../runner/checkpoints.js';
import { printJson, printWarnings, withProgress } from '../terminal.js';

const MAX_LINES = 10;

function showDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A terminal gets a bar. A log file gets a line for each event, with the time left at the pace since the start. */
export function withStudyProgress<T>(job: (options: StudyOptions) => Promise<T>): Promise<T> {
  if (process.stderr.isTTY) {
    return withProgress('million steps', (show) =>
      job({ onProgress: ({ done, total }) => show({ done: Math.ceil(done / 1e6), total: Math.ceil(total / 1e6) }) }),
    );
  }
  const start = performance.now();
  let first: Progress | undefined;
  let standing = '';
  return job({
    onProgress(progress) {
      const { done, total } = progress;
      first ??= progress;
      const seconds = (((performance.now() - start) / 1000) * (total - done)) / (done - first.done);
      const left = done > first.done && done < total ? `, about ${showDuration(seconds)} left` : '';
      standing = `; ${percent(done / total)} of all${left}`;
    },
    log: (line) => console.error(line + standing),
  });
}

function firstOf(lines: string[], rest: string): string[] {
  const more = lines.length - MAX_LINES;
  return more > 0 ? [...lines.slice(0, MAX_LINES), `${more} more ${rest}`] : lines;
}

/** Writes the outputs of a folder and says so. It then throws if a task has failed. */
export async function conclude(folder: StudyFolder, failures: TaskFailure[], json: boolean | undefined): Promise<void> {
  const written: string[] = [];
  const results = await writeOutputs(folder, written);
  // The job's own were printed when it was loaded.
  printWarnings(results.warnings?.slice(folder.study.warnings.length) ?? []);
  printWarnings(firstOf(warningsIn(folder.study, results), `are in ${OUTPUTS.json}`));
  if (json) printJson(results);
  else {
    const shard = results.shard ? ` in shard ${results.shard.index}/${results.shard.count}` : '';
    console.log(`${results.tasks.length} of ${folder.tasks.length} tasks${shard} are done:`);
    for (const name of written) console.log(`  ${join(folder.path, name)}`);
  }
  if (failures.length === 0) return;
  const lines = failures.map(({ task, error }) => `${describeTask(folder.study, task)} failed: ${error.message}`);
  throw new MonteGpuError(failures[0].error.code, firstOf(lines, 'failed').join('\n'));
}
