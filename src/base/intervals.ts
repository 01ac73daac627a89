// Ranges as a flag or a job spells them.
import { refuse } from './checks.js';
import { parseNumber } from './decimal.js';

/** JSON has no infinite numbers, so such an end is text. */
export type IntervalEnd = number | 'Infinity' | '-Infinity';

/** `side` is 0 for the low end and 1 for the high one. An end that is left out is infinite. */
export function parseEnd(name: string, text: string, side: number): IntervalEnd {
  if (text.trim() === '') return side === 0 ? '-Infinity' : 'Infinity';
  const [infinite, sign] = /^([+\-−]?)(?:\.?inf|infinity|∞)$/i.exec(text.trim()) ?? [];
  if (infinite) return sign === '' || sign === '+' ? 'Infinity' : '-Infinity';
  return (parseNumber(text) ?? refuse(`each end in ${name}`, 'a number, inf or -inf', text)) + 0;
}

/** The ends in text such as `0:1,-inf:inf`. */
export const parseIntervals = (name: string, text: string): IntervalEnd[][] =>
  text.split(',').map((part) => {
    const ends = part.split(':');
    return ends.length === 2
      ? ends.map((end, side) => parseEnd(name, end, side))
      : refuse(name, 'like 0:1 or 0:1,-inf:inf', text);
  });

/** Such as `(0, 1)^3`, or `(0, 1)(0, inf)`. */
export function showIntervals(intervals: readonly IntervalEnd[][]): string {
  const texts = intervals.map((ends) => `(${ends.join(', ').replaceAll('Infinity', 'inf')})`);
  return texts.length > 1 && new Set(texts).size === 1 ? `${texts[0]}^${texts.length}` : texts.join('');
}
