// Where the sites of a lattice lie, apart from its bonds: for wave vectors, distances and drawing.

/** Site `b + basisSites × cell` is site `b` of a cell, and cells are numbered with the first axis running fastest. */
export interface Frame {
  /** The cells along each axis. A graph is one cell, and has no sides. */
  readonly size: readonly number[];
  /** Whether bonds cross the boundary along each axis. */
  readonly wraps: readonly boolean[];
  /** Whether those along the first axis change their sign there. */
  readonly twisted?: boolean;
  /** The vectors that span a cell. A graph has unit vectors, or none if it has no positions. */
  readonly vectors: readonly (readonly number[])[];
  readonly basisSites: number;
  /** The coordinates of each site of a cell in turn, in multiples of the vectors. */
  readonly basis: ArrayLike<number>;
  /** The length of the longest bond along the first axis, in cells. */
  readonly reach: number;
  /** The usual sublattice of each site, if the lattice has some and they fit its sides. */
  readonly sublatticeOf?: (site: number) => number;
}

export const unitAxes = (dimension: number): number[][] =>
  Array.from({ length: dimension }, (_, i) => Array.from({ length: dimension }, (_, j) => Number(i === j)));

/** The cell of a site along each axis. */
export function cellOf({ size, basisSites }: Pick<Frame, 'size' | 'basisSites'>, site: number): number[] {
  let cell = Math.floor(site / basisSites);
  return size.map((side) => {
    const along = cell % side;
    cell = (cell - along) / side;
    return along;
  });
}

/** Coordinates in multiples of `vectors` as Cartesian ones. */
export const cartesian = (vectors: Frame['vectors'], coordinates: readonly number[]): number[] =>
  vectors.map((_, axis) => coordinates.reduce((sum, along, i) => sum + along * vectors[i][axis], 0));

/** The Cartesian coordinates of each site in turn. */
export function positionsOf(frame: Frame, sites: number): Float32Array {
  const { vectors, basis, basisSites } = frame;
  const positions = new Float32Array(sites * vectors.length);
  for (let site = 0; site < sites; site++) {
    const [cell, first] = [cellOf(frame, site), (site % basisSites) * vectors.length];
    const coordinates = vectors.map((_, axis) => (cell[axis] ?? 0) + basis[first + axis]);
    positions.set(cartesian(vectors, coordinates), site * vectors.length);
  }
  return positions;
}

/** The volume that some vectors span in their own subspace. */
export function volumeOf(vectors: Frame['vectors']): number {
  const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0);
  const normals: number[][] = [];
  return vectors.reduce((volume, vector) => {
    const rest = normals.reduce((left, normal) => left.map((x, i) => x - dot(left, normal) * normal[i]), [...vector]);
    const height = Math.hypot(...rest);
    normals.push(rest.map((x) => (height > 0 ? x / height : 0)));
    return volume * height;
  }, 1);
}

/** The distance between neighbouring layers of cells, across the first axis. */
export const layerSpacing = ({ vectors }: Frame): number => volumeOf(vectors) / volumeOf(vectors.slice(1));
