// What `run` and `merge` do, in the test's own process.
import { expect } from 'vitest';
import { WHOLE } from '../../src/jobs/study.ts';
import { StudyFolder } from '../../src/node/study/folder.ts';
import { copyResults, surveyShards } from '../../src/node/study/merge.ts';
import { writeOutputs } from '../../src/node/study/outputs.ts';
import { runFolder } from '../../src/node/study/run.ts';
import { device } from '../support/device.js';

export const finish = (study, path, shard = WHOLE) =>
  StudyFolder.with({ path, study, shard }, async (folder) => {
    expect(await runFolder(device, folder, { checkpointEvery: 60 })).toEqual([]);
    return writeOutputs(folder);
  });

export async function mergeInto(path, shards) {
  const found = await surveyShards(shards);
  return StudyFolder.with({ path, study: found.study, shard: WHOLE }, async (folder) => {
    await copyResults(found, folder);
    return writeOutputs(folder);
  });
}
