// Finds where the edges of a list begin, and which columns hold them.
import { show } from '../../base/checks.js';
import type { GraphReading } from './entries.js';
import type { Rows } from './rows.js';

export interface EdgeColumns {
  from: number;
  to: number;
  weight: number | undefined;
  /** How many fields a row has at most. */
  count: number;
}

const FROM = /^(source|src|from|start|tail|row|[iu]|(node|vertex|site|spin|var|id|[nv])[ _]?(1|a|i))$/;
const TO =
  /^(target|dst|dest|destination|to|end|head|col|column|[jv]|(node|vertex|site|spin|var|id|[nv])[ _]?(2|b|j))$/;
const WEIGHT = /^(weights?|w|coupling|bias|value|data|[jqw]_?ij)$/;
/** What pandas and R call the column that numbers the rows. */
const INDEX = /^(|index|unnamed: 0)$/;
const MAX_TITLE_LINES = 8;

export const hasNumberedEnd = (rows: Rows): boolean => !Number.isNaN(rows.number(0)) || !Number.isNaN(rows.number(1));

const namesOf = (heading: string[]): string[] => heading.map((name) => name.trim().toLowerCase());
const namesEnds = (heading: string[]): boolean =>
  [FROM, TO].every((end) => namesOf(heading).some((name) => end.test(name)));

function columnsOf({ rows, notes }: GraphReading, heading: string[], line: number): EdgeColumns {
  // R leaves the column of row names out of the heading.
  if (rows.count === heading.length + 1 && heading.length > 2) heading = ['', ...heading];
  const names = namesOf(heading);
  const free = names.map((_, column) => column).filter((column) => !INDEX.test(names[column]));
  const take = (pattern: RegExp): number | undefined => {
    const at = free.findIndex((column) => pattern.test(names[column]));
    return at < 0 ? undefined : free.splice(at, 1)[0];
  };
  let weight = take(WEIGHT);
  const [from, to] = namesEnds(heading) ? [take(FROM), take(TO)] : free.splice(0, 2);
  const numeric = free.filter((column) => !Number.isNaN(rows.number(column)));
  const spare = namesEnds(heading) ? 0 : free.length;
  if (from === undefined || to === undefined || (weight === undefined ? numeric.length > 1 || spare > 1 : spare > 0)) {
    return rows.fail(`the columns ${show(heading)} are ambiguous; name them source, target and weight`, line);
  }
  if (weight === undefined && free.length > 0) {
    weight = numeric[0];
    notes.push(
      weight === undefined
        ? 'no column holds weights, so each is 1'
        : `the weights are those of the column ${show(heading[weight])}`,
    );
  }
  return { from, to, weight, count: heading.length };
}

/** Moves past titles and a heading, and returns the columns that the heading names, if there is one. */
export function readHeading(reading: GraphReading): EdgeColumns | undefined {
  const { rows, notes } = reading;
  const backToStart = rows.bookmark();
  const first = {
    line: rows.line,
    isHeading: rows.count > 2 && Number.isNaN(rows.number(2)) && rows.text(2)[0] !== '{',
  };
  for (let titles = 0; titles < MAX_TITLE_LINES && !hasNumberedEnd(rows); titles++) {
    const [heading, line] = [rows.texts(), rows.line];
    if (!rows.next()) break;
    if (namesEnds(heading)) return columnsOf(reading, heading, line);
    if (!hasNumberedEnd(rows)) continue;
    const numbered = !Number.isNaN(rows.number(0) + rows.number(1));
    if (!numbered) break;
    notes.push(`the text up to line ${line} is taken as a heading`);
    return heading.length === rows.count && heading.length > 2 ? columnsOf(reading, heading, line) : undefined;
  }
  // No numbered edge follows, so the vertices have names.
  backToStart();
  if (hasNumberedEnd(rows)) return undefined;
  const heading = rows.texts();
  if (first.isHeading && rows.next()) return columnsOf(reading, heading, first.line);
  backToStart();
  notes.push(`line ${rows.line} is taken as an edge between named vertices; a heading would be source and target`);
  return undefined;
}
