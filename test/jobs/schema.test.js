import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { jobSchema, readJob } from '../../src/jobs/job.ts';
import { expandJob } from '../../src/jobs/study.ts';
import { loadStudy } from '../../src/node/study/job-file.ts';
import { root } from '../support/cli.js';
import { SMALL, studyOf } from './support.js';

const valid = new Ajv({ strictTypes: true }).compile(JSON.parse(JSON.stringify(jobSchema())));

test('the published schema is current (vitest --update writes it)', async () => {
  const filepath = join(root, 'schema/job.schema.json');
  const text = await format(JSON.stringify(jobSchema()), { ...(await resolveConfig(filepath)), filepath });
  await expect(text).toMatchFileSnapshot(filepath);
});

const examples = readdirSync(join(root, 'examples')).filter((name) => /\.(yaml|json)$/.test(name));

test.each(examples)('%s fits the schema, and so does the job that results record of it', async (name) => {
  const path = join(root, 'examples', name);
  expect(valid(parse(readFileSync(path, 'utf8'))), JSON.stringify(valid.errors)).toBe(true);
  const study = await loadStudy(path);
  expect(study.tasks.length).toBeGreaterThan(1);
  expect(valid(study.job), JSON.stringify(valid.errors)).toBe(true);
  expect(expandJob(readJob(JSON.stringify(study.job), name), name, study.files)).toEqual(study);
});

test.each([
  { sweep: 10 },
  { sweeps: 1.5 },
  { sweeps: 0 },
  { size: 16 },
  { beta: [] },
  { beta: -1 },
  { beta: { from: 1 } },
  { start: 'warm' },
  { series: 1 },
  { kind: 'other' },
  { version: 2 },
  { scan: { title: ['a'] } },
  { cases: [{ repeats: 2 }] },
])('the schema and the reader both refuse %j', (change) => {
  expect(valid(SMALL)).toBe(true);
  expect(valid({ ...SMALL, ...change })).toBe(false);
  expect(() => studyOf({ ...SMALL, ...change })).toThrow(/^job\.yaml, line 1, column \d+: /);
});
