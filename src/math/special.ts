// Special functions in f64. Each tail is computed directly, so that a tiny probability keeps its digits.

/** ln Γ(x) − [(x − ½) ln x − x + ½ ln 2π], for x of at least 15. */
function stirlingRest(x: number): number {
  const y = 1 / (x * x);
  return (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / x;
}

/** ln Γ(x), for x above 0. */
export function lnGamma(x: number): number {
  if (!(x > 0)) return NaN;
  let product = 1;
  for (; x < 15; x++) product *= x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + stirlingRest(x) - Math.log(product);
}

/** x^a e^−x / Γ(a). For a large, the terms that would cancel are cancelled on paper. */
function gammaFactor(a: number, x: number): number {
  if (a < 15) return Math.exp(a * Math.log(x) - x - lnGamma(a));
  const excess = (x - a) / a;
  const logRatio = excess > -0.5 ? Math.log1p(excess) : Math.log(x / a);
  return Math.sqrt(a / (2 * Math.PI)) * Math.exp(a * (logRatio - excess) - stirlingRest(a));
}

/** Both regularised incomplete gamma functions: by the series below a + 1, and the continued fraction above. */
function incompleteGamma(a: number, x: number): [lower: number, upper: number] {
  if (!(a > 0 && a < Infinity && x >= 0)) return [NaN, NaN];
  if (x === Infinity) return [1, 0];
  if (x < a + 1) {
    let sum = 1 / a;
    for (let n = 1, term = sum; term > sum * 1e-17; n++) sum += term *= x / (a + n);
    const lower = Math.min(1, sum * gammaFactor(a, x));
    return [lower, 1 - lower];
  }
  // Lentz's method; no denominator can vanish on this side.
  let [b, c] = [x + 1 - a, Infinity];
  let d = 1 / b;
  let fraction = d;
  for (let n = 1, change = 0; Math.abs(change - 1) > 1e-15; n++) {
    b += 2;
    d = 1 / (b + n * (a - n) * d);
    c = b + (n * (a - n)) / c;
    fraction *= change = c * d;
  }
  const upper = fraction * gammaFactor(a, x);
  return [1 - upper, upper];
}

/** P(a, x): the chance that a gamma variate of shape `a` is below `x`. */
export const gammaBelow = (a: number, x: number): number => incompleteGamma(a, x)[0];

/** Q(a, x) = 1 − P(a, x). The upper tail of χ² with k degrees of freedom is `gammaAbove(k / 2, statistic / 2)`. */
export const gammaAbove = (a: number, x: number): number => incompleteGamma(a, x)[1];

/** The complementary error function. The normal's upper tail is `erfc(z / Math.SQRT2) / 2`. */
export function erfc(x: number): number {
  const tail = gammaAbove(0.5, x * x);
  return x < 0 ? 2 - tail : tail;
}
