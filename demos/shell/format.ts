export const fixed = (value: number, digits: number): string => value.toFixed(digits).replace('-', '−');

export const whole = (value: number): string => Math.round(value).toLocaleString('en');

/** With three digits and a prefix: 12.3 M. */
export function compact(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const power = Math.max(0, Math.min(4, Math.floor(Math.log10(rounded) / 3)));
  return `${Number((rounded / 1000 ** power).toPrecision(3))} ${['', 'k', 'M', 'G', 'T'][power]}`.trim();
}

/** To two digits of the error. */
export function withError({ mean, error }: { mean: number; error: number }): string {
  if (!(error > 0)) return `${mean.toPrecision(7).replace('-', '−')} ± 0`;
  const digits = 1 - Math.floor(Math.log10(error));
  if (digits > 12 || digits < -6) return `${mean.toExponential(6)} ± ${error.toExponential(1)}`;
  return `${fixed(mean, Math.max(0, digits))} ± ${fixed(error, Math.max(0, digits))}`;
}

/** How many standard errors an estimate is from the truth. */
export const sigmas = (count: number): string => `${count < 0 ? '' : '+'}${fixed(count, 1)} σ`;

export const chance = (p: number): string =>
  p < 1e-15 ? '< 1e-15' : p < 1e-3 ? p.toExponential(1) : p > 0.9995 ? '> 0.999' : p.toFixed(3);
