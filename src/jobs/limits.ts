/** What a job may ask for. docs/studies.md states these, and they may only grow. */
export const JOB_LIMITS = {
  bytes: 2 ** 18,
  /** Of a file that a flag names, and of all that a job names. */
  fileBytes: 2 ** 30,
  /** Of such a file, if it is WGSL, JSON or YAML. */
  textBytes: 2 ** 22,
  /** Of such a file, if it holds data for WGSL. */
  dataBytes: 2 ** 28,
  /** How deeply lists and maps may be nested. */
  depth: 8,
  /** Keys, scalars, lists and maps, counted again at each use of an alias. */
  values: 100_000,
  tasks: 20_000,
  /** The result points of all tasks together, which are held in memory for the tables. */
  points: 200_000,
} as const;
