import { show } from '../../base/checks.js';
import { type Layout, matchHeader, type GraphReading } from './entries.js';

/** Reads what follows a banner such as `%%MatrixMarket matrix coordinate real symmetric`. */
export function readMatrixMarket(reading: GraphReading, banner: string | undefined): Layout {
  const { rows, entries } = reading;
  const words =
    /^%+MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+(general|symmetric)\b/i;
  const [, storage, field, symmetry] =
    words.exec(banner?.toLowerCase() ?? '%MatrixMarket matrix coordinate real general') ?? [];
  if (!storage)
    rows.fail(`the matrix must be real, integer or a pattern, and general or symmetric; got ${show(banner)}`, 0);
  const symmetric = symmetry === 'symmetric';
  const [vertices, columns] = [rows.need(0, 'the number of rows'), rows.need(1, 'the number of columns')];
  if (vertices !== columns) rows.fail(`the matrix of a graph must be square; got ${vertices} by ${columns}`);
  const headerLine = rows.line;

  if (storage === 'coordinate') {
    const promised = rows.need(2, 'the number of entries');
    const fields = field === 'pattern' ? 2 : 3;
    while (rows.next()) {
      rows.fixSeparator();
      if (rows.count !== fields) rows.fail(`an entry must have ${fields} fields; got ${rows.count}`);
      entries.add(entries.vertex(0), entries.vertex(1), fields === 2 ? 1 : rows.need(2, 'the weight'));
    }
    return { format: 'matrix-market', base: matchHeader(reading, headerLine, vertices, promised), vertices, symmetric };
  }

  if (!Number.isInteger(vertices) || vertices < 1)
    rows.fail(`the size must be a whole number from 1 up; got ${vertices}`);
  entries.checkVertices(vertices);
  // An array goes column by column, and a symmetric one leaves out what is above the diagonal.
  for (let column = 0; column < vertices; column++) {
    for (let row = symmetric ? column : 0; row < vertices; row++) {
      if (!rows.next()) rows.fail(`the file ends before row ${row + 1} of column ${column + 1}; it may be cut short`);
      rows.fixSeparator();
      if (rows.count !== 1) rows.fail(`an array has one number on each line; got ${rows.count}`);
      const weight = rows.need(0, 'an entry');
      if (weight !== 0) entries.add(row + 1, column + 1, weight);
    }
  }
  if (rows.next()) rows.fail(`more entries than a matrix of ${vertices} by ${vertices} has`);
  return { format: 'matrix-market', base: 1, vertices, symmetric };
}

/** Reads a square table of numbers. With `labelled`, the first row and column name the vertices, as pandas writes them. */
export function readMatrix({ rows, entries }: GraphReading, labelled: boolean): Layout {
  const labels = labelled ? rows.texts().slice(1) : undefined;
  const skip = Number(labelled);
  const vertices = rows.count - skip;
  const why = `line ${rows.line} has ${rows.count} fields, so the file is read as a square matrix`;
  const remedy = 'an edge list has two or three fields, or a heading that names source, target and weight';
  const fail = (problem: string): never => rows.fail(`${problem}, but ${why}; ${remedy}`);
  rows.fixSeparator();
  for (let row = 0; row < vertices; row++) {
    if (row + skip > 0 && !rows.next()) fail(`the file ends after ${row} rows`);
    if (rows.count !== vertices + skip) fail(`this row has ${rows.count} fields`);
    if (labels && rows.text(0) !== labels[row])
      fail(`this row is named ${show(rows.text(0))} and its column otherwise`);
    for (let column = 0; column < vertices; column++) {
      const weight = rows.need(column + skip, 'an entry');
      if (weight !== 0) entries.add(row, column, weight);
    }
  }
  if (rows.next()) fail(`there are more than ${vertices} rows`);
  return { format: 'matrix', base: 0, vertices, labels };
}
