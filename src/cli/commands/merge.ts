import { Command } from 'commander';
import { MonteGpuError } from '../../base/errors.js';
import { jsonFlag } from '../options.js';
import { printWarnings } from '../terminal.js';

interface Flags {
  out: string;
  job?: string;
  allowMissing?: boolean;
  json?: boolean;
}

async function merge(paths: string[], { out, job, allowMissing, json }: Flags): Promise<void> {
  const { copyResults, surveyShards } = await import('../../node/study/merge.js');
  const { StudyFolder } = await import('../../node/study/folder.js');
  const { WHOLE } = await import('../../jobs/study.js');
  const { conclude } = await import('../study/output.js');
  const { loadStudy } = await import('../../node/study/job-file.js');
  const shards = await surveyShards(
    paths,
    job === undefined ? undefined : await loadStudy(job, { folders: paths, log: console.error }),
  );
  printWarnings([...shards.warnings, ...(job === undefined ? shards.study.warnings : [])]);
  if (shards.gaps.length > 0 && !allowMissing)
    throw new MonteGpuError('bad-input', [...shards.gaps, 'Run those, or add --allow-missing.'].join('\n'));
  printWarnings(shards.gaps);
  await StudyFolder.with({ path: out, study: shards.study, shard: WHOLE, log: console.error }, async (folder) => {
    await copyResults(shards, folder);
    await conclude(folder, [], json);
  });
}

export function mergeCommand(): Command {
  return new Command('merge')
    .description('join the shards of a study')
    .argument('<folders...>', 'the folders that `run --shard` wrote')
    .option('--out <folder>', 'for the results', 'merged-results')
    .option('--job <file>', 'the job file, needed only if no folder has a sound copy of it')
    .option('--allow-missing', 'join what is there, and list the tasks that are not')
    .addOption(jsonFlag())
    .action(merge);
}
