import { expect } from 'vitest';

/** Matches a MonteGpuError, for `toThrow`. */
export const failure = (code, message) =>
  expect.objectContaining({ name: 'MonteGpuError', code, message: expect.stringMatching(message) });
