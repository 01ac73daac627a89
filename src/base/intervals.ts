// Ranges as a flag or a job spells them.
import { refuse } from './checks.js';
import { parseNumber } from './decimal.js';

/** JSON has no infinite numbers, so such an end is text. */
export type IntervalEnd = number | 'Infinity' | '-Infinity';

export function parseEnd(name: string, text: string): IntervalEnd {
  const [infinite, sign] = /^([+\-−]?)(?:\.?inf|infinity|∞)$/i.exec(text.trim()) ?? [];
  if (infinite) return sign === '' || sign === '+' ? 'Infinity' : '-Infinity';
  return (parseNumber(text) ?? refuse(`each end in ${name}`, 'a number, inf or -inf', text)) + 0;
}

/** The ends in text such as `0:1,-inf:inf`. */
export const parseIntervals = (name: string, text: string): IntervalEnd[][] =>
  text.split(',').map((part) => {
    const ends = part.split(':');
    return ends.length === 2 ? ends.map((end) => parseEnd(name, end)) : refuse(name, 'like 0:1 or 0:1,-inf:inf', text);
  });
