// The adaptive stratification of Lepage (2021). The unit cube is halved along each axis in turn into equal hypercubes, and
// each gets points by how much the integrand varies in it. Here it is halved further, into one cell for each point.

/** A hypercube has 2^3 cells on average, and at least a quarter of that. */
const SHARE = { bits: 3, min: 2 };
/** There are from 2^3 to 2^15 cells. */
export const CELL_BITS = { min: SHARE.bits, max: 15 };
/** Lepage's β. Below 1, it allows for the noise in the deviations. */
const DAMPING = 0.75;

/** Over that of the average cell. A cell's word has the half that it took at each cut, from bit 0, and then a 1. */
export const cellVolume = (cells: Uint32Array, index: number): number =>
  cells.length / (1 << (31 - Math.clz32(cells[index])));

/** 2^`bits` cells, of which each hypercube has a part that grows with its deviation. Without any, they are equal. */
export function cellsFor(bits: number, deviations?: Float64Array): Uint32Array {
  const cubeCuts = bits - SHARE.bits;
  const wanted = new Float64Array(2 ** cubeCuts).map((_, cube) => (deviations?.[cube] ?? 1) ** DAMPING);
  if (!wanted.some((value) => value > 0)) wanted.fill(1);
  const cells = new Uint32Array(2 ** bits);
  const spare = (cells.length - SHARE.min * wanted.length) / wanted.reduce((sum, value) => sum + value);
  let made = 0;
  function divide(halves: number, cuts: number, count: number): void {
    if (count === 1) cells[made++] = halves | (1 << cuts);
    else for (const half of [0, 1]) divide(halves | (half << cuts), cuts + 1, (count + half) >> 1);
  }
  // Neighbours in the list are neighbours in the cube, so that any even share of the list is evenly spread.
  let due = 0;
  wanted.forEach((_, place) => {
    let cube = 0;
    for (let cut = 0; cut < cubeCuts; cut++) cube |= ((place >> (cubeCuts - 1 - cut)) & 1) << cut;
    due += spare * wanted[cube];
    divide(cube, cubeCuts, Math.round(due) + SHARE.min * (place + 1) - made);
  });
  return cells;
}

/** A function that gives the mean volume of the cells in the hypercube around a point of the unit cube. */
export function volumesAround(cells: Uint32Array): (point: number[]) => number {
  const counts = new Uint32Array(cells.length >> SHARE.bits);
  for (const cell of cells) counts[cell & (counts.length - 1)]++;
  return (point) => {
    let cube = 0;
    for (let cut = 0; 1 << cut < counts.length; cut++)
      cube |= ((point[cut % point.length] * (2 << Math.floor(cut / point.length))) & 1) << cut;
    return 2 ** SHARE.bits / counts[cube];
  };
}

/** What an iteration found in its cells. `size` is the integral of the absolute value, as far as the cells resolve it. */
export interface CellSums {
  mean: number;
  error: number;
  size: number;
  /** The standard deviation within each hypercube. */
  deviations: Float64Array;
}

/** `sums` has the mean and the deviation of the `points` records of each cell, which carry the root of its volume. */
export function sumCells(cells: Uint32Array, sums: Float32Array, points: number): CellSums {
  const cubes = cells.length >> SHARE.bits;
  const [means, squares] = [new Float64Array(cubes), new Float64Array(cubes)];
  let [mean, variance, size] = [0, 0, 0];
  cells.forEach((cell, i) => {
    const root = Math.sqrt(cellVolume(cells, i));
    const [own, deviation] = [sums[2 * i], sums[2 * i + 1]];
    mean += root * own;
    size += root * Math.abs(own);
    variance += (root * deviation) ** 2 / points;
    means[cell & (cubes - 1)] += (root * own) / 2 ** SHARE.bits;
    squares[cell & (cubes - 1)] += (own ** 2 + deviation ** 2 * (1 - 1 / points)) / 2 ** SHARE.bits;
  });
  return {
    mean: mean / cells.length,
    error: Math.sqrt(variance) / cells.length,
    size: size / cells.length,
    deviations: squares.map((square, cube) => Math.sqrt(Math.max(0, square - means[cube] ** 2))),
  };
}
