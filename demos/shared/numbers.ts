export const sum = (values: ArrayLike<number>): number => Array.from(values).reduce((total, value) => total + value, 0);

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** `count` evenly spaced numbers, with both ends. */
export const spaced = (first: number, last: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => first + ((last - first) * i) / (count - 1));

/** The powers of ten from `least` to `most`, as the ticks of a logarithmic axis. */
export function decades(least: number, most: number): number[] {
  const first = Math.ceil(Math.log10(least));
  return Array.from({ length: Math.floor(Math.log10(most)) - first + 1 }, (_, i) => 10 ** (first + i));
}
