import type { Digits } from '../math/digits.js';
import type { ExactReal } from '../math/exact-real.js';
import { fraction } from '../math/fraction.js';
import { karneyExponential, withRandomSign } from '../math/karney.js';

/** Kahn's normal (Karney 2013, section 5): an exponential x is kept if (x − 1)² / 2 is below another. */
export function kahnNormal(digits: Digits): ExactReal {
  for (;;) {
    const [x, other] = [karneyExponential(digits), karneyExponential(digits)];
    const rejected = other.isBelow((level) => {
      if (level > 0) x.refine();
      // 1 is never inside the interval of x, so the square is monotone on it.
      const [first, second] = x
        .bounds()
        .map(({ numerator, denominator }) => fraction((numerator - denominator) ** 2n, 2n * denominator ** 2n));
      return x.whole > 0 ? [first, second] : [second, first];
    });
    if (!rejected) return withRandomSign(digits, x);
  }
}
