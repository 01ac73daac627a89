// Files with an edge on each line: rudy's, dimod's, and plain lists with or without a heading.
import { show } from '../../base/checks.js';
import { parseDecimal } from '../../base/decimal.js';
import { type Layout, matchHeader, type GraphReading } from './entries.js';
import { type EdgeColumns, hasNumberedEnd, readHeading } from './heading.js';
import { readMatrix } from './matrices.js';
import type { Rows } from './rows.js';

/** A number, or the `weight` in a dictionary of networkx, where NumPy 2 wraps it as `np.float64(…)`. */
function weightIn(rows: Rows, field: number): number {
  const plain = rows.number(field);
  if (!Number.isNaN(plain)) return plain;
  const text = rows.text(field);
  if (!/^\{.*\}$/.test(text)) return rows.need(field, 'the weight');
  const given = /['"]weight['"]:\s*(?:np\.\w+\()?([^,)}]*)/.exec(text)?.[1];
  if (given === undefined && /:\s*(np\.|[-\d])/.test(text))
    rows.fail(`the weight must be called 'weight'; got ${show(text)}`);
  return given === undefined
    ? 1
    : (parseDecimal(given) ?? rows.fail(`the weight must be a finite number; got ${show(given)}`));
}

/** Reads the present row and all that follow. If the first names its vertices, returns the names in order of appearance. */
function readEdges(
  { rows, entries }: GraphReading,
  heading: EdgeColumns | undefined,
  mayBeNamed: boolean,
): string[] | undefined {
  const { from, to, weight, count } = heading ?? {
    from: 0,
    to: 1,
    weight: rows.count > 2 ? 2 : undefined,
    count: rows.count,
  };
  const needed = Math.max(from, to, weight ?? 0) + 1;
  if (!heading && (count < 2 || count > 3))
    rows.fail(`an edge is two vertices and perhaps a weight; got ${show(rows.texts())}`);
  const firstLine = rows.line;
  const named = mayBeNamed && Number.isNaN(rows.number(from)) && Number.isNaN(rows.number(to));
  const names = new Map<string, number>();
  const vertex = (field: number): number => {
    if (!named) return entries.vertex(field);
    const name = rows.text(field);
    if (name === '' || name.includes('\uFFFD')) rows.fail(`a vertex must have a name, in UTF-8; got ${show(name)}`);
    if (!names.has(name)) {
      if (names.size === 2 ** 24) rows.fail(`more than the limit of ${names.size} named vertices`, undefined, 'limit');
      names.set(name, names.size);
    }
    return names.get(name)!;
  };
  rows.fixSeparator();
  do {
    if (rows.count < needed || rows.count > count) {
      rows.fail(
        `${show(rows.texts())} has ${rows.count} fields, but ${heading ? 'the heading' : `line ${firstLine}`} has ${count}`,
      );
    }
    entries.add(vertex(from), vertex(to), weight === undefined ? 1 : weightIn(rows, weight));
  } while (rows.next());
  return named ? [...names.keys()] : undefined;
}

function listLayout({ rows, entries, notes, format, base: given }: GraphReading, labels?: string[]): Layout {
  if (labels) return { format: 'edges', base: 0, vertices: labels.length, labels };
  const base = given ?? (entries.zeroLine || format === 'coo' ? 0 : 1);
  if (base === 1 && entries.zeroLine) rows.fail('vertex 0, but base is 1', entries.zeroLine);
  if (base === 1 && given === undefined)
    notes.push('no edge has a vertex 0, so vertices are numbered from 1; if there is one, set base to 0');
  entries.checkVertices(entries.highest + 1 - base, entries.highestLine);
  return { format: format ?? 'edges', base, vertices: entries.highest + 1 - base };
}

/** Reads a file whose first row is two numbers, which are rudy's header or an edge. */
function readAfterPair(reading: GraphReading): Layout {
  const { rows, entries, notes, format } = reading;
  const [first, second, line] = [entries.vertex(0), entries.vertex(1), rows.line];
  const stray = rows.texts().slice(2).join(' ');
  if (stray) notes.push(`${show(stray)} after the header on line ${line} is ignored`);
  const weighted = rows.next() && rows.count > 2;
  if (rows.count > 0) readEdges(reading, undefined, false);
  const covers = first >= entries.highest;
  if (format === 'rudy' || stray || weighted || (covers && second > first + 1 && entries.count > 0)) {
    return { format: 'rudy', base: matchHeader(reading, line, first, second), vertices: first };
  }
  if (covers && first > 0 && second === entries.count) {
    rows.fail(
      `"${first} ${second}" may be an edge, or the numbers of vertices and edges; set format to edges or rudy`,
      line,
    );
  }
  entries.addFirst(first, second, line);
  return listLayout(reading);
}

export function readList(reading: GraphReading): Layout {
  const { rows, entries, format } = reading;
  if (
    /^(c|p|\*vertices|graph|<\?xml.*|\{.*)$/i.test(rows.text(0)) &&
    /^(edge|col|qubo|\[|version.*|)$/.test(rows.text(1))
  ) {
    rows.fail('this is not a rudy, Matrix Market or COO file, a list of edges or a matrix; convert it to one of those');
  }
  const mayBeMatrix = format === undefined || format === 'matrix';
  if (mayBeMatrix && isLabelledMatrix(rows)) return readMatrix(reading, true);
  const heading = readHeading(reading);
  if (format === 'matrix') return readMatrix(reading, false);
  if (heading || !hasNumberedEnd(rows)) return listLayout(reading, readEdges(reading, heading, format !== 'rudy'));
  const third = rows.text(2);
  const isPair = rows.count === 2 || (rows.count === 3 && /^[a-z]$/i.test(third));
  if (format === 'rudy' || (format === undefined && isPair)) return readAfterPair(reading);
  if (mayBeMatrix && rows.count > 3) return readMatrix(reading, false);
  const [size, columns, promised, line] = [rows.number(0), rows.number(1), rows.number(2), rows.line];
  readEdges(reading, undefined, false);
  if (!format && size === columns && size === entries.highest && promised > 0 && promised === entries.count - 1) {
    rows.fail(
      'this may be an edge, or the size of a matrix that has lost its banner; set format to edges or matrix-market',
      line,
    );
  }
  return listLayout(reading);
}

/** Whether the corner is empty, and the first two rows are named like the first two columns. */
function isLabelledMatrix(rows: Rows): boolean {
  const [back, labels] = [rows.bookmark(), rows.texts()];
  const alike = labels[0] === '' && [1, 2].every((row) => rows.next() && rows.text(0) === labels[row]);
  back();
  return alike;
}
