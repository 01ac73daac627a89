// The keys of a job file: its reader and its JSON Schema.
import { choiceOption, integerOption } from '../base/options.js';
import { STREAM_TABLE } from '../runner/options.js';
import { DATA_READING, fieldOf, fieldsOf, listField, prose, SPELLED_NUMBER } from './fields.js';
import { fileSchema } from './file-fields.js';
import type { Kind } from './kind.js';
import { DEFAULT_KIND, kindNamed, KINDS } from './kinds/registry.js';
import { JOB_LIMITS } from './limits.js';
import { entriesOf, failAt, type Field, type JobNode, type NamedFile, refuseAt } from './node.js';
import { parseJobText } from './parse.js';
import { dataSchema } from './wgsl/fields.js';

const JOB_VERSION = 1;

/** A job with its numbers read and its ranges expanded. As JSON, it is itself a job file. */
export interface Job {
  version: number;
  kind: string;
  title?: string;
  description?: string;
  repeats?: number;
  cases?: { label?: string; [setting: string]: unknown }[];
  scan?: Record<string, unknown[]>;
  [setting: string]: unknown;
}

type Fields = Readonly<Record<string, Field>>;

/** The fields of a kind's settings, in the order in which a scan nests them. */
export function settingsOf(kind: Kind): Fields {
  return fieldsOf(
    Object.entries({
      generator: STREAM_TABLE.generator.optional(kind.generator),
      ...kind.options,
      seed: STREAM_TABLE.seed,
    }),
  );
}

function mapOf(description: string, owner: string, fields: Fields): Field<Record<string, unknown>> {
  const properties = Object.fromEntries(Object.entries(fields).map(([key, { schema }]) => [key, schema]));
  return {
    schema: { description, type: 'object', properties, additionalProperties: false },
    read(written) {
      const given = entriesOf(written, owner, Object.keys(fields));
      const keys = Object.keys(fields).filter((key) => given.has(key));
      return Object.fromEntries(keys.map((key) => [key, fields[key].read(given.get(key) as JobNode, key)]));
    },
  };
}

const HEAD = {
  $schema: prose('Where an editor finds this schema. montegpu ignores it.', 2000),
  version: fieldOf(integerOption('the version of the job format', 1, JOB_VERSION).or(1)),
  title: prose('The heading of the report.', 200),
  description: prose('A paragraph for the report.', 5000),
};

function jobFields(name: string): Fields {
  const settings = settingsOf(kindNamed(name));
  const lists = Object.fromEntries(Object.entries(settings).map(([key, field]) => [key, listField(field)]));
  const label = prose('Names the case in the tables and plots.', 200);
  return {
    ...HEAD,
    kind: fieldOf(choiceOption('what the tasks do', [name]).optional(DEFAULT_KIND)),
    ...settings,
    cases: listField(
      mapOf('Settings that go together, and replace those of the job.', 'a case', { label, ...settings }),
    ),
    scan: mapOf('Values for some settings. Each combination is a task in each case.', 'the scan', lists),
    repeats: fieldOf(integerOption('how many times each task is done, on other streams', 1, JOB_LIMITS.tasks).or(1)),
  };
}

const valueAt = (map: JobNode | undefined, key: string): JobNode | undefined =>
  map?.entries?.find((entry) => entry.key === key)?.value;

/** Each setting must have one source, and the required ones must have one in every case. */
function checkSources(root: JobNode, required: readonly string[]): void {
  const scan = valueAt(root, 'scan');
  const cases = valueAt(root, 'cases')?.items;
  for (const { key, place } of scan?.entries ?? []) {
    const other = [root, ...(cases ?? [])].map((map) => valueAt(map, key)).find(Boolean);
    if (other) failAt(place, `${key} is scanned, and is also set at ${other.place}; keep one`);
  }
  for (const map of cases ?? [root]) {
    const missing = required.filter((key) => ![map, root, scan].some((source) => valueAt(source, key)));
    if (missing.length > 0) failAt(map.place, `${cases ? 'this case' : 'the job'} needs ${missing.join(', ')}`);
  }
}

/** Reads a job in YAML or JSON. Every complaint names its line. `named` gets the files that the job names. */
export function readJob(text: string, fileName: string, named: NamedFile[] = []): Job {
  const keys = Object.keys(KINDS).flatMap((name) => Object.keys(jobFields(name)));
  const root = parseJobText(text, fileName, keys);
  if (!root.entries) refuseAt(root, 'a job', 'a map of keys and values');

  // A newer job may have other keys, so its version is the complaint.
  const version = valueAt(root, 'version');
  if (version && Number(version.text) > JOB_VERSION) {
    const versions = `job format ${Number(version.text)}, and this montegpu reads up to ${JOB_VERSION}`;
    failAt(version.place, `this is ${versions}; upgrade it`, 'bad-data');
  }
  const written = valueAt(root, 'kind');
  const kind = written ? (fieldOf(choiceOption('', Object.keys(KINDS))).read(written, 'kind') as string) : DEFAULT_KIND;
  const values = mapOf('', 'a job', jobFields(kind)).read(root, 'a job');
  const { options } = KINDS[kind];
  checkSources(root, [...Object.keys(options).filter((key) => options[key].required), 'seed']);
  delete values.$schema;
  for (const file of root.tally.files) named.push(file);
  return { version: JOB_VERSION, kind, ...values };
}

/** The contents of schema/job.schema.json. */
export function jobSchema(): object {
  const kinds = Object.keys(KINDS).map((name) => ({
    if: { properties: { kind: { const: name } }, required: name === DEFAULT_KIND ? [] : ['kind'] },
    then: mapOf(`A ${name} study.`, 'a job', jobFields(name)).schema,
  }));
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A montegpu job',
    type: 'object',
    properties: { kind: { enum: Object.keys(KINDS) } },
    allOf: kinds,
    definitions: { spelledNumber: SPELLED_NUMBER, file: fileSchema(), data: dataSchema(DATA_READING) },
  };
}
