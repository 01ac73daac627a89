// A lattice as one cell and its bonds, whether a user's or a named one.
import { checkInteger, checkNumber, checkOptions, refuse } from '../../base/checks.js';
import { unitAxes, volumeOf } from './frame.js';

/** A bond, which every cell repeats. List each bond once, in either direction. */
export interface CellBond {
  /** Its sites, each by its number in its own cell. The defaults are 0. */
  from?: number;
  to?: number;
  /** The cell of `to` less that of `from`, along each axis. */
  offset: readonly number[];
  /** It multiplies the model's pair energy. The default is 1. */
  coupling?: number;
}

/** A lattice of your own, in one to four dimensions. */
export interface UnitCell {
  /** The vectors that span the cell. The default is the unit vectors. */
  vectors?: readonly (readonly number[])[];
  /** Where its sites lie, in multiples of the vectors. The default is one site, at the origin. */
  sites?: readonly (readonly number[])[];
  bonds: readonly CellBond[];
}

export interface CheckedCell extends Required<UnitCell> {
  bonds: readonly Required<CellBond>[];
}

/** Beyond this, a coupling times beta and the model's own would leave the range of a shader's floats. */
export const COUPLING_BOUNDS = { min: -1e12, max: 1e12 };
const MAX_CELL_SITES = 4096;
const MAX_CELL_BONDS = 65_536;

function checkList<T>(name: string, list: unknown, [min, max]: number[], check: (item: never, i: number) => T): T[] {
  if (!Array.isArray(list) || list.length < min || list.length > max)
    refuse(name, `a list of ${min === max ? min : `${min} to ${max}`} items`, list);
  return Array.from(list as never[], check);
}

export function checkCell(cell: UnitCell): CheckedCell {
  checkOptions('lattice', cell, ['vectors', 'sites', 'bonds']);
  const given = checkList('bonds of lattice', cell.bonds, [1, MAX_CELL_BONDS], (bond: CellBond, i) => {
    checkOptions(`bond ${i} of lattice`, bond, ['from', 'to', 'offset', 'coupling']);
    return bond;
  });
  const dimension = checkList('offset of bond 0', given[0].offset, [1, 4], () => 0).length;
  const axes = [dimension, dimension];
  const point = (name: string, value: unknown): number[] =>
    checkList(name, value, axes, (x) => checkNumber(`each number in ${name}`, x, { min: -1e6, max: 1e6 }));
  const vectors = checkList('vectors of lattice', cell.vectors ?? unitAxes(dimension), axes, (vector, i) =>
    point(`vector ${i} of lattice`, vector),
  );
  if (!(volumeOf(vectors) > 1e-9 * vectors.reduce((product, vector) => product * Math.hypot(...vector), 1)))
    refuse('vectors of lattice', 'linearly independent', vectors);
  const origin = [vectors.map(() => 0)];
  const sites = checkList('sites of lattice', cell.sites ?? origin, [1, MAX_CELL_SITES], (site, i) =>
    point(`site ${i} of lattice`, site),
  );
  const listed = new Map<string, number>();
  const bonds = given.map(({ from = 0, to = 0, offset, coupling = 1 }, i) => {
    const bond = {
      from: checkInteger(`from of bond ${i}`, from, 0, sites.length - 1),
      to: checkInteger(`to of bond ${i}`, to, 0, sites.length - 1),
      offset: checkList(`offset of bond ${i}`, offset, axes, (x) => checkInteger(`each step of bond ${i}`, x, -64, 64)),
      coupling: checkNumber(`coupling of bond ${i}`, coupling, COUPLING_BOUNDS),
    };
    const [forward, back] = [[from, to, ...offset].join(), [to, from, ...offset.map((step) => -step)].join()];
    if (forward === back) refuse(`offset of bond ${i}`, 'other than 0, since it would join a site to itself', offset);
    if (listed.has(forward))
      refuse(
        `bond ${i} of lattice`,
        `other than bond ${listed.get(forward)}: list a bond once, in either direction`,
        offset,
      );
    listed.set(forward, i).set(back, i);
    return bond;
  });
  return { vectors, sites, bonds };
}
