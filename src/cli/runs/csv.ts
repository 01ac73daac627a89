// The files of a run. Their cells are numbers and their headers words, so nothing needs quoting.

/** Text is written in chunks of about this many characters. */
const CHUNK = 2 ** 16;

function* csv(header: readonly string[], rows: Iterable<readonly number[]>): Generator<string> {
  let text = `${header.join()}\n`;
  for (const row of rows) {
    text += `${row.join()}\n`;
    if (text.length < CHUNK) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** One point of a run; or the whole run, if it has no beta. */
interface Part {
  beta?: number;
  series?: object;
  coordinates?: ArrayLike<number>[];
}

const keysOf = ({ beta }: Part): Record<string, number> => (beta === undefined ? {} : { beta });

/** A row for each measurement. Sweeps count from the end of the warm-up. */
export function seriesCsv(parts: readonly Part[], measureEvery: number): Iterable<string> {
  function* rows(): Generator<number[]> {
    for (const part of parts) {
      const [keys, columns]: [number[], Float64Array[][]] = [
        Object.values(keysOf(part)),
        Object.values(part.series ?? {}),
      ];
      for (const [replica, { length }] of columns[0].entries()) {
        for (let i = 0; i < length; i++)
          yield [...keys, replica, (i + 1) * measureEvery, ...columns.map((column) => column[replica][i])];
      }
    }
  }
  return csv([...Object.keys(keysOf(parts[0])), 'replica', 'sweep', ...Object.keys(parts[0].series ?? {})], rows());
}

/** A row for each draw of each chain. R's package posterior knows the first two columns, which count from 1. */
export function drawsCsv(draws: Record<string, Float64Array[]>): Iterable<string> {
  function* rows(): Generator<number[]> {
    const columns = Object.values(draws);
    for (const [chain, { length }] of columns[0].entries())
      for (let i = 0; i < length; i++) yield [chain + 1, i + 1, ...columns.map((column) => column[chain][i])];
  }
  return csv(['.chain', '.iteration', ...Object.keys(draws)], rows());
}

/** A row for each point in space. They come in groups of `vertices`, and `item` says what one group is. */
export function coordinatesCsv(
  parts: readonly Part[],
  item: string,
  { dimension, vertices = 1 }: { dimension: number; vertices?: number },
): Iterable<string> {
  function* rows(): Generator<number[]> {
    for (const part of parts) {
      const keys = Object.values(keysOf(part));
      for (const [replica, values] of (part.coordinates ?? []).entries()) {
        for (let i = 0; i < values.length / dimension; i++) {
          const place = Array.from({ length: dimension }, (_, axis) => values[i * dimension + axis]);
          yield [...keys, replica, Math.floor(i / vertices), ...(vertices > 1 ? [i % vertices] : []), ...place];
        }
      }
    }
  }
  const names = ['replica', item, ...(vertices > 1 ? ['vertex'] : []), ...'xyz'.slice(0, dimension)];
  return csv([...Object.keys(keysOf(parts[0])), ...names], rows());
}
