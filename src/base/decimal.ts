/** What stands between the whole part of a number and its fraction. */
export type DecimalMark = '.' | ',';

// The exponent's letter is D or Q where Fortran wrote it. U+2212 is the minus sign of typeset text.
const SHAPES: Record<DecimalMark, RegExp> = {
  '.': /^[+\-−]?(?:\d+(?:\.\d*)?|\.\d+)(?:[edq][+\-−]?\d+)?$/i,
  ',': /^[+\-−]?(?:\d+(?:,\d*)?|,\d+)(?:[edq][+\-−]?\d+)?$/i,
};

/**
 * The finite number that `text` spells in decimal, such as `-1.5`, `+.5`, `2.`, `1e-3` or `1.0D-3`, or else undefined.
 * Space around it is ignored. Unlike `Number`, it refuses empty text, `0x10` and `Infinity`; unlike `parseFloat`, it
 * refuses anything after the number. Separators of thousands are refused, since they could be the other decimal mark.
 */
export function parseDecimal(text: string, mark: DecimalMark = '.'): number | undefined {
  const trimmed = text.trim();
  if (!SHAPES[mark].test(trimmed)) return undefined;
  let value = Number(trimmed);
  if (Number.isNaN(value)) value = Number(trimmed.replace(',', '.').replace(/[dq]/i, 'e').replaceAll('−', '-'));
  return Number.isFinite(value) ? value : undefined;
}
