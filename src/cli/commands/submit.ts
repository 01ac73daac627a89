import { type Command, Option } from 'commander';
import { jsonFlag } from '../options.js';
import { defaultFolder } from '../study/flags.js';
import { queueCommand, type QueueFlags, withQueue } from '../study/queue-command.js';
import { untilStopped } from '../stop.js';

interface Flags extends QueueFlags {
  out?: string;
  wait: boolean;
  cancel?: boolean;
  json?: boolean;
}

async function submit(jobPath: string, flags: Flags): Promise<void> {
  const { out = defaultFolder(jobPath) } = flags;
  const { loadStudy } = await import('../../node/study/job-file.js');
  const study = await loadStudy(jobPath, { folders: [out], log: console.error });
  const { WHOLE } = await import('../../jobs/study.js');
  const { StudyFolder } = await import('../../node/study/folder.js');
  const { checkSizes, Submission } = await import('../../queue/submit.js');
  const { conclude, withStudyProgress } = await import('../study/output.js');
  checkSizes(study);
  const place = { path: out, study, shard: WHOLE, log: console.error };

  await untilStopped((signal) =>
    withQueue(flags, signal, (connection) =>
      StudyFolder.with({ ...place, signal }, async (folder) => {
        const submission = new Submission(connection, folder);
        await submission.collect();
        const { length } = folder.unfinished;
        if (flags.cancel || length === 0) {
          await submission.withdraw();
          return conclude(folder, [], flags.json);
        }
        await submission.send();
        console.error(`${length} tasks of study ${study.id.slice(0, 8)} are on the queue, for \`montegpu worker\``);
        const failures = flags.wait
          ? await withStudyProgress((options) => submission.wait({ ...options, signal }))
          : [];
        return conclude(folder, failures, flags.json);
      }),
    ),
  );
}

export function submitCommand(): Command {
  return queueCommand('submit')
    .description('put a study on a queue in Redis, and gather its results')
    .argument('<job>', 'a YAML or JSON file')
    .option('--out <folder>', 'for the results (default: JOB-results)')
    .option('--no-wait', 'gather what is done and end; the same command gathers the rest')
    .addOption(new Option('--cancel', 'gather what is done, and take the rest off the queue').conflicts('wait'))
    .addOption(jsonFlag())
    .action(submit);
}
