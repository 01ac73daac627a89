import { checkInteger, refuse } from '../../base/checks.js';
import { cellOf, type Frame, unitAxes } from './frame.js';
import type { Geometry } from './geometry.js';

export function checkCellCounts(size: unknown): number[] {
  if (!Array.isArray(size) || size.length < 1 || size.length > 4) refuse('size', 'a list of 1 to 4 sides', size);
  return Array.from(size, (side) => checkInteger('a side', side, 2, 2 ** 20));
}

/** A periodic hypercubic lattice. Sites and offsets between sites are numbered alike, with x running fastest. */
export class Grid implements Geometry {
  readonly size: readonly number[];
  readonly dimension: number;
  /** `size`, filled up to four axes with ones. */
  readonly sides: readonly number[];
  readonly label: string;
  readonly frame: Frame;
  readonly sites: number;
  readonly bondsPerSite: number;
  readonly maxDegree: number;
  readonly bipartite: boolean;
  readonly waveMomentum: number;
  readonly betas: number;
  readonly replicasPerBeta: number;
  readonly replicas: number;

  constructor(given: unknown, betas: number, replicasPerBeta: number) {
    this.size = checkCellCounts(given);
    const { size } = this;
    this.dimension = this.bondsPerSite = size.length;
    this.maxDegree = 2 * size.length;
    this.sides = [...size, 1, 1, 1].slice(0, 4);
    this.label = size.join('x');
    const sites = size.reduce((product, side) => product * side);
    this.sites = checkInteger('the number of sites', sites, 2, 2 ** 31 - 1);
    this.bipartite = size.every((side) => side % 2 === 0);
    this.waveMomentum = 2 * Math.sin(Math.PI / size[0]);
    const [vectors, basis] = [unitAxes(size.length), this.size.map(() => 0)];
    const sublatticeOf = (site: number): number => cellOf(this.frame, site).reduce((a, b) => a + b) % 2;
    const wraps = this.size.map(() => true);
    this.frame = {
      size: this.size,
      wraps,
      vectors,
      basisSites: 1,
      basis,
      reach: 1,
      ...(this.bipartite && { sublatticeOf }),
    };
    this.betas = betas;
    this.replicasPerBeta = checkInteger('replicas', replicasPerBeta, 1, Math.floor(2 ** 20 / betas));
    this.replicas = betas * replicasPerBeta;
  }

  /** The site one step forward along an axis. */
  neighbour(site: number, axis: number): number {
    let stride = 1;
    for (let below = 0; below < axis; below++) stride *= this.size[below];
    const side = this.size[axis];
    return site + (Math.floor(site / stride) % side === side - 1 ? 1 - side : 1) * stride;
  }

  /** The steps along each axis that make an offset, each above minus half its side and at most half of it. */
  stepsOf(offset: number): number[] {
    return this.size.map((side) => {
      const step = offset % side;
      offset = Math.floor(offset / side);
      return 2 * step > side ? step - side : step;
    });
  }

  /** The offset that undoes another. */
  oppositeOf(offset: number): number {
    const steps = this.stepsOf(offset);
    return this.size.reduceRight((sum, side, axis) => sum * side + ((side - steps[axis]) % side), 0);
  }

  /** Draws the signs of the bonds. In a site's byte, bit `axis` is set if the bond ahead is reversed, and bit `4 + axis` if the bond behind is. */
  reversedBonds(isReversed: () => boolean): Uint8Array {
    const reversed = new Uint8Array(this.sites);
    for (let site = 0; site < this.sites; site++) {
      for (let axis = 0; axis < this.dimension; axis++) {
        if (!isReversed()) continue;
        reversed[site] |= 1 << axis;
        reversed[this.neighbour(site, axis)] |= 16 << axis;
      }
    }
    return reversed;
  }
}

/** Four whole numbers as WGSL text, for `constants`. */
export const vec4u = (values: readonly number[]): string => `vec4u(${values.join(', ')})`;
