// Nested R-hat (Margossian and others 2024). The chains of a superchain share their start, so superchains differ by more
// than chance only while the start is remembered. Unlike split R-hat, it needs many chains and not long ones.
import { meanOf, varianceOf } from './series.js';

/** This stands for the infinite R-hat of superchains that differ and never move. */
const LARGEST = 1e9;

/**
 * `means` has the mean of each chain, superchain by superchain, and `variance` is that of all measurements. `sigmas` is
 * the number of standard deviations by which the superchains differ more than their own chains let one expect.
 */
export function nestedRHat(
  means: Float64Array,
  superchains: number,
  variance: number,
): { rHat: number; sigmas: number } {
  const size = means.length / superchains;
  const centres = new Float64Array(superchains).map((_, i) => meanOf([means.subarray(i * size, (i + 1) * size)]));
  const [scatter, chainScatter] = [varianceOf([centres]), varianceOf([means])];
  if (!(scatter > 0)) return { rHat: 1, sigmas: 0 };
  const between = (scatter * superchains) / (superchains - 1);
  const amongChains = (Math.max(0, chainScatter - scatter) * size) / (size - 1);
  const within = amongChains + Math.max(0, variance - chainScatter);
  // The cube root of Fisher's ratio is nearly normal (Paulson 1942).
  const root = Math.cbrt(Math.min(LARGEST, (size * between) / amongChains));
  const [a, b] = [superchains - 1, means.length - superchains].map((freedom) => 2 / (9 * freedom));
  return {
    rHat: Math.min(LARGEST, Math.sqrt(1 + between / within)),
    sigmas: ((1 - b) * root - (1 - a)) / Math.sqrt(a + b * root ** 2),
  };
}
