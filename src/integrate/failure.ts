import { showFloat } from '../base/checks.js';
import { MonteGpuError } from '../base/errors.js';
import type { Interval } from './box.js';
import type { Program } from './program.js';

/** The size of `RngIntegralReport` in shaders/integrate/tally.wgsl, before its losses. */
export const reportBytes = ({ shown }: Program): number => 4 * (3 + shown);

/** Throws the failure that the kernel has reported, if there is one. */
export function checkReport(bytes: Uint8Array, { dimensions, weighted }: Program, range: Interval): void {
  const cause = new Uint32Array(bytes.buffer, bytes.byteOffset, 2)[1];
  if (cause === 0) return;
  const [value, ...point] = Array.from(
    new Float32Array(bytes.buffer, bytes.byteOffset + 8, bytes.length / 4 - 2),
    showFloat,
  );
  const place = `x = (${point.join(', ')}${point.length < dimensions ? ', …' : ''})`;
  const underflow = Number(value) === 0 ? '; if it underflows, declare log_density in its place' : '';
  const tallied = weighted ? 'the integrand times the Jacobian of its points' : 'the integrand';
  const messages = [
    `the integrand must be finite; it is ${value} at ${place}`,
    `${tallied} must stay within range, [${range.join(', ')}], for hit-or-miss; it is ${value} at ${place}`,
    `propose must return a finite point; it gave ${place}`,
    `density must be finite and positive wherever propose lands; it is ${value} at ${place}${underflow}`,
    `the integrand over the density must be finite; it is ${value} at ${place}`,
    `log_integrand must be finite, or minus infinity; it is ${value} at ${place}`,
    `log_density must be finite wherever propose lands; it is ${value} at ${place}`,
    `${tallied} must be finite; it is ${value} at ${place}`,
    `simulate must return finite numbers; it gave ${value}`,
    `simulate drew ${value} words in one run, and each takes a coordinate, but dimension is ${dimensions}`,
  ];
  throw new MonteGpuError('bad-input', messages[cause - 1]);
}
