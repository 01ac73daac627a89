// Seeded series whose statistics are known exactly.
import { createHash } from 'node:crypto';

/** Uniform numbers in (0, 1), from a source that owes nothing to the library. */
export function uniforms(seed, count) {
  const bytes = createHash('shake128', { outputLength: 4 * count })
    .update(String(seed))
    .digest();
  return new Float64Array(count).map((_, i) => (bytes.readUInt32LE(4 * i) + 0.5) / 2 ** 32);
}

export function normals(seed, count) {
  const u = uniforms(seed, 2 * count);
  return new Float64Array(count).map(
    (_, i) => Math.sqrt(-2 * Math.log(u[2 * i])) * Math.cos(2 * Math.PI * u[2 * i + 1]),
  );
}

/** A stationary AR(1) series of mean 0 and variance 1. */
export function autoregressive(seed, count, coefficient) {
  const values = normals(seed, count);
  for (let i = 1; i < count; i++) values[i] = coefficient * values[i - 1] + Math.sqrt(1 - coefficient ** 2) * values[i];
  return values;
}

export const autoregressiveTau = (coefficient) => (1 + coefficient) / (2 * (1 - coefficient));

export const replicasOf = (count, make) => Array.from({ length: count }, (_, replica) => make(replica));

/** The share of estimates whose one-sigma bar holds `truth`, with the error that it has if the bars are right. */
export function coverage(estimates, truth) {
  const covered = estimates.filter(({ mean, error }) => Math.abs(mean - truth) <= error).length;
  return { mean: covered / estimates.length, error: Math.sqrt((0.6827 * 0.3173) / estimates.length) };
}
