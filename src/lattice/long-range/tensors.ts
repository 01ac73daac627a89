// The couplings of a long-range model on one lattice: a 2×2 tensor for each offset between two sites.
import { checkNumber, refuse, show } from '../../base/checks.js';
import { MonteGpuError } from '../../base/errors.js';
import { sha256 } from '../../math/sha256.js';
import { lnGamma } from '../../math/special.js';
import type { Grid } from '../geometry/grid.js';

/** An offset is numbered as the site that it leads to from site 0. */
export interface Tensors {
  /** xx, xy, yx and yy for each offset, in the `unit`. Opposite offsets are each other's transposes. */
  readonly entries: Float32Array;
  /** A power of two, in which the energy of a site is at most 1, as the sums of a measurement need it. */
  readonly unit: number;
  /** The distance of each offset, to its nearest periodic image. */
  readonly distances: Float64Array;
  /** Tells these couplings from any others. */
  readonly digest: string;
}

/** Within these limits, one invocation can sum the field of the whole lattice. */
const MAX_SITES = 2 ** 16;
const MAX_ROWS = 2 ** 12;

function checkSides({ size, sites }: Grid): void {
  if (sites > MAX_SITES || sites / size[0] > MAX_ROWS)
    refuse('size', `at most ${MAX_SITES} sites, in at most ${MAX_ROWS} rows, for a long-range model`, size);
}

/** The largest |σ·D·σ′| over unit vectors, which is the larger singular value. */
export function strengthOf(entries: ArrayLike<number>, offset: number): number {
  const [xx, xy, yx, yy] = [0, 1, 2, 3].map((i) => entries[4 * offset + i]);
  return (Math.hypot(xx + yy, xy - yx) + Math.hypot(xx - yy, xy + yx)) / 2;
}

const TRANSPOSED = [0, 2, 1, 3];
/** A unit below this would only lose the couplings in a product with beta. */
const MIN_UNIT = 2 ** -60;

function tensorsOf(geometry: Grid, given: Float64Array, distances: Float64Array): Tensors {
  let sum = 0;
  for (let offset = 1; offset < geometry.sites; offset++) sum += strengthOf(given, offset);
  // The margin keeps a sum that is a power of two from depending on its last digit.
  const unit = 2 ** Math.ceil(Math.log2(Math.max(0.5001 * sum, MIN_UNIT)));
  const entries = new Float32Array(given.length);
  for (let offset = 1; offset < geometry.sites; offset++) {
    const opposite = geometry.oppositeOf(offset);
    const tolerance = 1e-6 * strengthOf(given, offset) + 1e-12 * sum;
    TRANSPOSED.forEach((mirrored, i) => {
      const [there, back] = [given[4 * offset + i], given[4 * opposite + mirrored]];
      if (Math.abs(there - back) > tolerance) {
        const where = `${show(geometry.stepsOf(offset))} has ${there} where ${show(geometry.stepsOf(opposite))} has ${back}`;
        throw new MonteGpuError(
          'bad-input',
          `the couplings at opposite offsets must be each other's transposes, since they are of one bond; ${where}`,
        );
      }
      // On a grid far finer than an f32 sum can tell, so that the digest ignores what is zero but for rounding.
      entries[4 * offset + i] = Math.round(((there + back) / 2 / unit) * 2 ** 48) / 2 ** 48 + 0;
    });
  }
  const hash = sha256(new Uint8Array(entries.map((entry) => entry * unit).buffer));
  const digest = Array.from(hash.subarray(0, 2), (word) => word.toString(16).padStart(8, '0')).join('');
  return { entries, unit, distances, digest };
}

function checkCoupling(steps: number[], coupling: unknown, strongest: number): number[] {
  const name = `the coupling at ${show(steps)}`;
  const isPair = (list: unknown): list is unknown[] => Array.isArray(list) && list.length === 2;
  if (typeof coupling !== 'number' && !(isPair(coupling) && coupling.every(isPair)))
    refuse(name, 'a number or [[xx, xy], [yx, yy]]', coupling);
  const entries: unknown[] = typeof coupling === 'number' ? [coupling, 0, 0, coupling] : coupling.flat();
  return entries.map((entry) => checkNumber(name, entry, { min: -strongest, max: strongest }));
}

/** From a user's function. Half way round a side two images are equally near, and their mean is taken. */
export function ownTensors(
  geometry: Grid,
  coupling: (offset: number[], size: number[]) => unknown,
  strongest: number,
): Tensors {
  checkSides(geometry);
  const { size, sites } = geometry;
  const given = new Float64Array(4 * sites);
  const distances = new Float64Array(sites);
  for (let offset = 1; offset < sites; offset++) {
    const steps = geometry.stepsOf(offset);
    distances[offset] = Math.hypot(...steps);
    let images = [steps];
    for (const [axis, side] of size.entries())
      if (2 * steps[axis] === side) images = images.flatMap((image) => [image, image.with(axis, -side / 2)]);
    for (const image of images) {
      const entries = checkCoupling(image, coupling([...image], [...size]), strongest);
      entries.forEach((entry, i) => (given[4 * offset + i] += entry / images.length));
    }
  }
  return tensorsOf(geometry, given, distances);
}

const ROW_HEIGHT = Math.sqrt(3) / 2;

/**
 * The sum of (3 r rᵀ / r² − 1) / r³ over the periodic images of each offset, on the axes (1, 0) and (1/2, √3/2). In place
 * of Ewald's sums, images fade out as exp(−(r/R)⁶), and what that leaves out is smooth enough to be an integral.
 */
function imageSums(side: number): Float64Array {
  const fade = 8 * side;
  const reach = 1.7 * fade;
  const half = new Float64Array(4 * side * side);
  for (let row = 0; row * ROW_HEIGHT < reach; row++) {
    const y = row * ROW_HEIGHT;
    const width = Math.sqrt(reach ** 2 - y * y);
    for (let column = row === 0 ? 1 : Math.ceil(-width - row / 2); column + row / 2 < width; column++) {
      const x = column + row / 2;
      const square = x * x + y * y;
      const faded = square / (fade * fade);
      const weight = Math.exp(-faded * faded * faded) / (square * square * Math.sqrt(square));
      const at = 4 * ((row % side) * side + (((column % side) + side) % side));
      half[at] += (3 * x * x - square) * weight;
      half[at + 1] += 3 * x * y * weight;
      half[at + 2] += 3 * x * y * weight;
      half[at + 3] += (3 * y * y - square) * weight;
    }
  }
  const rest = (Math.PI * Math.exp(lnGamma(5 / 6))) / (fade * side * side * ROW_HEIGHT);
  return half.map((entry, at) => {
    const [row, column] = [Math.floor(at / 4 / side), Math.floor(at / 4) % side];
    const opposite = ((side - row) % side) * side + ((side - column) % side);
    return entry + half[4 * opposite + (at % 4)] + (at % 4 === 0 || at % 4 === 3 ? rest : 0);
  });
}

/** The largest lattice takes a second, and a job asks for the same one many times. */
let latest: Tensors | undefined;

export function dipolarTensors(geometry: Grid): Tensors {
  const { size, sites } = geometry;
  const [side] = size;
  if (size.length !== 2 || size[1] !== side)
    refuse(
      'size',
      'two equal sides for dipolar, since on any other cell a spin would be turned by its own images',
      size,
    );
  checkSides(geometry);
  if (latest?.distances.length === sites) return latest;
  const distances = new Float64Array(sites).map((_, offset) => {
    const [column, row] = [offset % side, Math.floor(offset / side)];
    const lengths = [column, column - side].flatMap((a) =>
      [row, row - side].map((b) => Math.sqrt(a * a + a * b + b * b)),
    );
    return Math.min(...lengths);
  });
  return (latest = tensorsOf(geometry, imageSums(side), distances));
}
