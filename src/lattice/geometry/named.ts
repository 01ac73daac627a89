// The lattices that have names. Each gives its cell, with nearest neighbours one unit apart, and the bonds follow from that.
import { checkChoice, checkNumber, checkOptions, refuse } from '../../base/checks.js';
import { fromSpec, toSpec } from '../../base/spec.js';
import { cartesian, cellOf, unitAxes } from './frame.js';
import { type CellBond, type CheckedCell, COUPLING_BOUNDS } from './unit-cell.js';

/** For a cell of one site: the sublattice of a cell, and the number of cells after which that repeats. */
export interface Sublattices {
  period: number;
  of(cell: readonly number[]): number;
}

export interface NamedCell extends CheckedCell {
  name: string;
  sublattices?: Sublattices;
  /** Whether it is the nearest-neighbour grid, which has kernels of its own. */
  isGrid: boolean;
}

interface Shape {
  vectors: number[][];
  /** The default is one site, at the origin. */
  sites?: number[][];
  sublattices?: Sublattices;
  /** The side of the conventional cubic cell, if there is one. */
  cube?: number;
}

const ROOT_3 = Math.sqrt(3);
const scaled = (factor: number, vectors: number[][]): number[][] => vectors.map((v) => v.map((x) => factor * x));
/** Reads rows of numbers, such as `0 1, 1 0`. */
const rows = (text: string): number[][] => text.split(',').map((row) => row.trim().split(' ').map(Number));

const TRIANGULAR = [rows('1 0')[0], [0.5, ROOT_3 / 2]];
const faceCentred = (cube: number): Shape => ({ cube, vectors: scaled(cube / 2, rows('0 1 1, 1 0 1, 1 1 0')) });
const ALTERNATING: Sublattices = { period: 2, of: (cell) => cell.reduce((a, b) => a + b) % 2 };
const hypercubic = (dimension: number): Shape => ({ vectors: unitAxes(dimension), sublattices: ALTERNATING });

const GRIDS: Record<string, (dimension: number) => Shape> = {
  hypercubic,
  chain: () => hypercubic(1),
  square: () => hypercubic(2),
  cubic: () => hypercubic(3),
};

const SHAPES: typeof GRIDS = {
  ...GRIDS,
  triangular: () => ({ vectors: TRIANGULAR, sublattices: { period: 3, of: ([x, y]) => (x + 2 * y) % 3 } }),
  honeycomb: () => ({ vectors: scaled(ROOT_3, TRIANGULAR), sites: scaled(1 / 3, rows('0 0, 1 1')) }),
  kagome: () => ({ vectors: scaled(2, TRIANGULAR), sites: scaled(1 / 2, rows('0 0, 1 0, 0 1')) }),
  bcc: () => ({
    cube: 2 / ROOT_3,
    vectors: scaled(1 / ROOT_3, rows('-1 1 1, 1 -1 1, 1 1 -1')),
    sublattices: ALTERNATING,
  }),
  fcc: () => ({
    ...faceCentred(Math.SQRT2),
    sublattices: { period: 2, of: ([x, y, z]) => ((y + z) % 2) + 2 * ((x + z) % 2) },
  }),
  diamond: () => ({ ...faceCentred(4 / ROOT_3), sites: scaled(1 / 4, rows('0 0 0, 1 1 1')) }),
  pyrochlore: () => ({ ...faceCentred(2 * Math.SQRT2), sites: scaled(1 / 2, rows('0 0 0, 1 0 0, 0 1 0, 0 0 1')) }),
};

export const LATTICE_NAMES = Object.keys(SHAPES);

/** The cells within two steps along each axis, with the first axis running fastest. */
const nearbyCells = (dimension: number): number[][] =>
  Array.from({ length: 5 ** dimension }, (_, i) =>
    cellOf({ size: Array<number>(dimension).fill(5), basisSites: 1 }, i).map((step) => step - 2),
  );

/** The same lattice with the cube as its cell. */
function cubicCell(vectors: number[][], sites: number[][], cube: number): Pick<CheckedCell, 'vectors' | 'sites'> {
  const points = nearbyCells(3).flatMap((cell) =>
    sites.map((site) =>
      cartesian(
        vectors,
        site.map((x, axis) => x + cell[axis]),
      ).map((x) => Math.round((4 * x) / cube) / 4 + 0),
    ),
  );
  return { vectors: scaled(cube, unitAxes(3)), sites: points.filter((point) => point.every((x) => x >= 0 && x < 1)) };
}

/** The bonds between nearest neighbours, and then those between the next nearest, with the coupling of each shell. */
function shellBonds({ vectors, sites }: Omit<CheckedCell, 'bonds'>, couplings: number[]): Required<CellBond>[] {
  const cells = nearbyCells(vectors.length);
  const pairs = cells.flatMap((offset, index) =>
    sites.flatMap((a, from) =>
      sites.flatMap((b, to) => {
        // The second half of the cells mirrors the first.
        if (2 * index + Math.sign(to - from) < cells.length) return [];
        const step = offset.map((x, axis) => x + b[axis] - a[axis]);
        return { from, to, offset, length: Math.round(1e6 * Math.hypot(...cartesian(vectors, step))) };
      }),
    ),
  );
  const shells = [...new Set(pairs.map(({ length }) => length))].sort((a, b) => a - b);
  return couplings.flatMap((coupling, shell) =>
    pairs.flatMap(({ length, ...bond }) => (coupling !== 0 && length === shells[shell] ? { ...bond, coupling } : [])),
  );
}

/** The cell that a spec such as `triangular` or `square:next=-0.5` names. Only `hypercubic` heeds `dimension`. */
export function namedCell(spec: string, dimension = 1): NamedCell {
  const factory = (name: string) => (options: { coupling?: number; next?: number; cell?: string }) => {
    const { vectors, sites = [vectors.map(() => 0)], sublattices, cube } = SHAPES[name](dimension);
    checkOptions(name, options, ['coupling', 'next', ...(cube ? ['cell'] : [])]);
    const coupling = checkNumber(`coupling of ${name}`, options.coupling ?? 1, COUPLING_BOUNDS);
    const next = checkNumber(`next of ${name}`, options.next ?? 0, COUPLING_BOUNDS);
    if (coupling === 0 && next === 0) refuse(`coupling of ${name}`, 'other than 0, unless next is', coupling);
    const cubic = checkChoice(`cell of ${name}`, options.cell ?? 'primitive', ['primitive', 'cubic']) === 'cubic';
    const cell = cubic && cube ? cubicCell(vectors, sites, cube) : { vectors, sites, sublattices };
    const parameters = { coupling: coupling === 1 ? undefined : coupling, next: next || undefined };
    return {
      ...cell,
      bonds: shellBonds(cell, [coupling, next]),
      name: toSpec(name, { ...parameters, cell: cubic ? 'cubic' : undefined }),
      isGrid: name in GRIDS && coupling === 1 && next === 0,
    };
  };
  return fromSpec('lattice', Object.fromEntries(LATTICE_NAMES.map((name) => [name, factory(name)])), spec);
}
