// Multi-spin coding, for even sides in two and three dimensions. The lattice is cut into blocks that are laid over each
// other, called folds: up to 4 along x become the components of a vec4u, and up to 32 along y and z the bits of each, y
// running fastest. Such a vec4u is a cell. If a small lattice does not fill its 128 bits, the rest hold more replicas of
// the same beta, each in its slot, and those form a group. Cells are stored by group, then colour, layer, row and column.
import drawing from '../../../shaders/lattice/storage/draw-packed.wgsl';
import packed from '../../../shaders/lattice/storage/packed.wgsl';
import drawSites from '../../../shaders/lattice/storage/draw-sites.wgsl';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import type { WordSource } from '../geometry/disorder.js';
import type { Grid } from '../geometry/grid.js';
import { shapeConstants } from './plain.js';
import type { GridStorage, SpinFormat, Storage } from './storage.js';

type Folds = readonly [x: number, y: number, z: number];

/** If fewer bits of a cell than this are in use, the plain storage is faster. */
const MIN_LANES = 8;
/** Updating a cell of each colour costs about as much as measuring this many replicas in them. */
const UPDATE_COST = 8;

const replicasIn = ([x, y, z]: Folds): number => Math.floor(32 / (y * z)) * (4 / x);

/** The cheapest way to fold a lattice, if it can be packed to advantage. Trajectories depend on this choice. */
export function foldsFor(geometry: Grid, model: SpinFormat): Folds | undefined {
  const { sides, sites, dimension, replicasPerBeta } = geometry;
  if (!model.twoState || !geometry.bipartite || dimension < 2 || dimension > 3) return undefined;
  // Each block must have even sides, so that all the spins of a cell have one colour.
  const fits = (axis: number, folds: number): boolean => folds === 1 || sides[axis] % (2 * folds) === 0;
  let best = { folds: [1, 1, 1] as Folds, cost: Infinity, lanes: 0 };
  for (const x of [4, 2, 1]) {
    for (let z = 32; z >= 1; z--) {
      for (let y = Math.floor(32 / z); y >= 1; y--) {
        if (!fits(0, x) || !fits(1, y) || !fits(2, z)) continue;
        const groups = Math.ceil(replicasPerBeta / replicasIn([x, y, z]));
        const cost = (sites / (x * y * z)) * (UPDATE_COST * groups + replicasPerBeta);
        if (cost < best.cost) best = { folds: [x, y, z], cost, lanes: (x * y * z * replicasPerBeta) / groups };
      }
    }
  }
  return best.lanes >= MIN_LANES ? best.folds : undefined;
}

export class PackedStorage implements GridStorage {
  readonly kind = 'packed';
  readonly bytes: number;
  readonly constants: Storage['constants'];
  readonly module: WgslModule;
  readonly drawing = using(drawing, drawSites);
  readonly groupWords: number;
  readonly groups: number;
  readonly replicasPerGroup: number;
  /** The rows of one block. */
  readonly rows: number;
  /** The cells of one colour in a group. */
  readonly plane: number;
  readonly #geometry: Grid;
  readonly #folds: Folds;

  constructor(geometry: Grid, model: SpinFormat, folds: Folds) {
    const [x, y, z] = (this.#folds = folds);
    const { sides, sites, betas, replicasPerBeta } = (this.#geometry = geometry);
    this.replicasPerGroup = replicasIn(folds);
    this.groups = betas * Math.ceil(replicasPerBeta / this.replicasPerGroup);
    this.rows = sides[1] / y;
    this.plane = sites / (2 * x * y * z);
    this.groupWords = 8 * this.plane;
    this.bytes = 4 * this.groupWords * this.groups;
    const bitsWhere = (holds: (bit: number) => boolean): number =>
      Array.from({ length: 32 - (32 % (y * z)) }, (_, bit) => (holds(bit) ? 2 ** bit : 0)).reduce((a, b) => a + b);
    this.constants = {
      ...shapeConstants(geometry, model, this.replicasPerGroup),
      COLUMNS: sides[0] / (2 * x),
      ROWS: this.rows,
      LAYERS: sides[2] / z,
      X_FOLDS: x,
      Y_FOLDS: y,
      Z_FOLDS: z,
      FIRST_Y_FOLDS: bitsWhere((bit) => bit % y === 0),
      FIRST_Z_FOLDS: bitsWhere((bit) => bit % (y * z) < y),
    };
    this.module = using(packed, constants(this.constants));
  }

  groupOf(replica: number): number {
    const { betas, replicasPerBeta } = this.#geometry;
    const beta = Math.floor(replica / replicasPerBeta);
    return beta * (this.groups / betas) + Math.floor((replica % replicasPerBeta) / this.replicasPerGroup);
  }

  /** Visits each site of a replica, with the word of its group and the bit that hold it. */
  #eachSite(replica: number, visit: (site: number, word: number, bit: number) => void): void {
    const [xFolds, yFolds, zFolds] = this.#folds;
    const { sides, replicasPerBeta } = this.#geometry;
    const [width, layers] = [sides[0] / xFolds, sides[2] / zFolds];
    const perWord = Math.floor(32 / (yFolds * zFolds));
    const slot = (replica % replicasPerBeta) % this.replicasPerGroup;
    const component = Math.floor(slot / perWord) * xFolds;
    for (let z = 0, site = 0; z < sides[2]; z++) {
      for (let y = 0; y < sides[1]; y++) {
        const bit = ((slot % perWord) * zFolds + Math.floor(z / layers)) * yFolds + Math.floor(y / this.rows);
        const line = (((z % layers) * this.rows + (y % this.rows)) * width) / 2;
        for (let fold = 0; fold < xFolds; fold++) {
          for (let x = 0; x < width; x++) {
            visit(site++, 4 * (((x + y + z) & 1) * this.plane + line + (x >> 1)) + component + fold, bit);
          }
        }
      }
    }
  }

  extract(words: Uint32Array, replica: number): Uint8Array {
    const values = new Uint8Array(this.#geometry.sites);
    this.#eachSite(replica, (site, word, bit) => (values[site] = (words[word] >>> bit) & 1));
    return values;
  }

  insert(words: Uint32Array, replica: number, values: ArrayLike<number>): void {
    this.#eachSite(replica, (site, word, bit) => (words[word] = (words[word] & ~(1 << bit)) | (values[site] << bit)));
  }

  firstWords(_: unknown, next: WordSource | undefined): Uint32Array {
    const words = new Uint32Array(this.bytes / 4);
    return next ? words.map(next) : words.fill(0xffffffff);
  }

  arrangeBonds(reversed: Uint8Array): Uint32Array {
    const { dimension, replicasPerBeta } = this.#geometry;
    const words = new Uint32Array(2 * dimension * 8 * this.plane);
    // The bits of `reversed` in the order of `Around`, for a site of even x and for one of odd x.
    const order = [
      [0, 4, 5, 1, 6, 2],
      [4, 0, 5, 1, 6, 2],
    ];
    for (let slot = 0; slot < Math.min(this.replicasPerGroup, replicasPerBeta); slot++) {
      this.#eachSite(slot, (site, word, bit) => {
        for (let which = 0; which < 2 * dimension; which++) {
          words[which * 8 * this.plane + word] |= ((reversed[site] >> order[site & 1][which]) & 1) << bit;
        }
      });
    }
    return words;
  }
}
