/** What a job may ask for. docs/studies.md states these, and they may only grow. */
export const JOB_LIMITS = {
  bytes: 2 ** 18,
  /** Of lists and maps inside each other. */
  depth: 8,
  /** Keys, scalars, lists and maps, counted again at each use of an alias. */
  values: 100_000,
  tasks: 20_000,
  /** Over all tasks. They are held in memory for the tables. */
  points: 200_000,
} as const;
