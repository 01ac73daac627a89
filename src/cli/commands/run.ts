import { Command } from 'commander';
import type { Shard, Study, Task } from '../../jobs/study.js';
import { adapterFlag, checkpointFlag, deviceFlag, jsonFlag } from '../options.js';
import { untilStopped } from '../stop.js';
import { defaultFolder, shardFlag } from '../study/flags.js';
import { adviseOnThreads, type CommonFlags, formatTable, printJson, withDevice } from '../terminal.js';

interface Flags extends CommonFlags {
  shard?: Shard;
  out?: string;
  checkpointEvery: number;
  dryRun?: boolean;
}

async function listTasks(study: Study, { index, count }: Shard, json: boolean | undefined): Promise<void> {
  const { dealShards, showSetting } = await import('../../jobs/study.js');
  const tasks = dealShards(study, count)[index - 1];
  if (json) {
    const listed = tasks.map(({ task, label, repeat, settings, firstStream, streams }) => {
      return { task, label, repeat, inputs: { ...settings, firstStream, streams } };
    });
    return printJson({ study: study.id, job: study.job, tasks: listed });
  }
  const rowOf = ({ task, repeat, shown, firstStream, streams, work }: Task): string[] => [
    String(task),
    ...study.varied.map((key) => showSetting(key, shown[key])),
    String(repeat),
    `${firstStream}-${firstStream + streams - 1}`,
    work.toExponential(1),
  ];
  console.log(formatTable(['task', ...study.varied, 'repeat', 'streams', 'steps'], tasks.map(rowOf)));
}

async function run(jobPath: string, flags: Flags): Promise<void> {
  const { shard = { index: 1, count: 1 }, out = defaultFolder(jobPath, shard), checkpointEvery, json } = flags;
  const { loadStudy } = await import('../../node/study/job-file.js');
  const study = await loadStudy(jobPath, { folders: [out], log: console.error });
  if (flags.dryRun) return listTasks(study, shard, json);

  const { StudyFolder } = await import('../../node/study/folder.js');
  const { runFolder } = await import('../../node/study/run.js');
  const { conclude, withStudyProgress } = await import('../study/output.js');
  await untilStopped((signal) =>
    StudyFolder.with({ path: out, study, shard, signal, log: console.error }, async (folder) => {
      const work = (device: GPUDevice) => {
        const threads = study.tasks.reduce(
          (max, { settings, streams }) => Math.max(max, 'replicas' in settings ? streams : Infinity),
          0,
        );
        adviseOnThreads(device, threads, 'raise replicas in the job, or give replicas: auto');
        return withStudyProgress((options) => runFolder(device, folder, { ...options, checkpointEvery, signal }));
      };
      await conclude(folder, folder.unfinished.length > 0 ? await withDevice(flags, work) : [], json);
    }),
  );
}

export function runCommand(): Command {
  return new Command('run')
    .description('run a study from a job file, or resume it')
    .argument('<job>', 'a YAML or JSON file')
    .addOption(shardFlag())
    .option('--out <folder>', 'for checkpoints and results (default: JOB-results, or JOB-shard-I-of-N)')
    .addOption(checkpointFlag())
    .option('--dry-run', 'check the job and list its tasks')
    .addOption(deviceFlag())
    .addOption(adapterFlag())
    .addOption(jsonFlag())
    .action(run);
}
