// Arranges a problem for the device: whole-number weights, and an order of the vertices in steps that lanes take side by
// side. Trajectories depend on every choice here, so none may depend on the device.
import { MonteGpuError } from '../../base/errors.js';
import { colourGraph } from '../geometry/colouring.js';
import type { Landscape } from './landscape.js';

/** The rows as shaders/lattice/anneal/rows.wgsl reads them, and what the host needs to dispatch steps. */
export interface RowLayout {
  lanes: number;
  /** Whether a step may hold neighbours, so that its lanes decide in turn. */
  blocks: boolean;
  /** The place of each vertex. Unused places fill each colour up to whole steps, and one more follows the last step. */
  places: Uint32Array;
  /** The loop iterations of each step, and the steps at which a colour begins. */
  loops: Uint32Array;
  colourStarts: Set<number>;
  /** The energy that a weight of 1 stands for, and whether every weight is a multiple of it. */
  unit: number;
  exact: boolean;
  fieldBits: 8 | 16 | 32;
  rows: Uint32Array;
  entryBits: 16 | 32 | 64;
  placeBits: number;
  entries: Uint16Array | Uint32Array;
  sizes?: Uint32Array;
  inner?: Int32Array;
}

export const MAX_DEGREE = 100_000;
/** The lanes of a group wait for each other at a barrier only if they fit in a workgroup. */
export const MAX_WORKGROUP = 128;
const MIN_LANES = 8;
const MAX_LANES = 8192;
/** More lanes than a workgroup need a dispatch for each colour, which only this many steps in it repay. */
const MIN_STEPS_A_DISPATCH = 32;
/** The weights at a vertex add up to at most this, so that twice their sum and a threshold fit in an i32. */
const MAX_ROW_SUM = 2 ** 28;
/** The time of a step's draws, and of one turn in a block, where four neighbours take 1. */
const DRAW_COST = 2;
const TURN_COST = 1.25;
/** More lanes make a sweep shorter on a GPU, and may cost this much more work. */
const ALLOWED_WASTE = { colours: 1.125, blocks: 1.25 };

/** The greatest common divisor of the weights, if it is at least `finest`, to within the rounding of decimals. */
function commonUnit(lists: Float64Array[], finest: number): number | undefined {
  let unit = 0;
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      const size = Math.abs(list[k]);
      if (size === unit || Math.abs(size - unit * Math.round(size / unit)) < 1e-4 * finest) continue;
      let [a, b] = [size, unit];
      while (b > finest / 2) [a, b] = [b, Math.abs(a - b * Math.round(a / b))];
      // Dividing anew sheds the errors that the remainders have gathered.
      if (a > 0) unit = size / Math.round(size / a);
      if (a > 0 && !(unit >= finest)) return undefined;
    }
  }
  const divides = (weight: number): boolean => Math.abs(weight - unit * Math.round(weight / unit)) < 1e-4 * finest;
  return unit > 0 && lists.every((list) => list.every(divides)) ? unit : undefined;
}

/** `bounds` cut `order` into colours. Gives the longest row of each step. */
function stepsOf(lengths: Uint32Array, order: Uint32Array, bounds: ArrayLike<number>, lanes: number): number[] {
  const steps: number[] = [];
  for (let colour = 0; colour + 1 < bounds.length; colour++) {
    for (let first = bounds[colour]; first < bounds[colour + 1]; first += lanes) {
      let longest = 0;
      for (let k = Math.min(first + lanes, bounds[colour + 1]) - 1; k >= first; k--)
        longest = Math.max(longest, lengths[order[k]]);
      steps.push(longest);
    }
  }
  return steps;
}

/** Takes colours or blocks, whichever is less work, and then as many lanes as waste little. */
function arrange(
  landscape: Landscape,
  lengths: Uint32Array,
): Pick<RowLayout, 'lanes' | 'blocks' | 'places' | 'loops' | 'colourStarts'> {
  const { order, bounds: colours } = colourGraph(landscape.edges);
  const boundsOf = (blocks: boolean): ArrayLike<number> => (blocks ? [0, order.length] : colours);
  const workOf = (blocks: boolean, lanes: number): number =>
    lanes *
    stepsOf(lengths, order, boundsOf(blocks), lanes).reduce(
      (sum, length) => sum + length + DRAW_COST + (blocks ? lanes * TURN_COST : 0),
      0,
    );
  const blocks = workOf(true, MIN_LANES) < workOf(false, MIN_LANES);
  const allowed = workOf(blocks, MIN_LANES) * ALLOWED_WASTE[blocks ? 'blocks' : 'colours'];
  const widest = blocks ? 0 : Math.min(MAX_LANES, order.length / (colours.length - 1) / MIN_STEPS_A_DISPATCH);
  let lanes = MIN_LANES;
  while (2 * lanes <= Math.max(MAX_WORKGROUP, widest) && workOf(blocks, 2 * lanes) <= allowed) lanes *= 2;

  const bounds = boundsOf(blocks);
  const places = new Uint32Array(order.length);
  const colourStarts = new Set<number>();
  for (let colour = 0, step = 0; colour + 1 < bounds.length; colour++) {
    colourStarts.add(step);
    for (let k = bounds[colour]; k < bounds[colour + 1]; k++) places[order[k]] = step * lanes + k - bounds[colour];
    step += Math.ceil((bounds[colour + 1] - bounds[colour]) / lanes);
  }
  const loops = Uint32Array.from(stepsOf(lengths, order, bounds, lanes), (length) => length + 1 + (blocks ? lanes : 0));
  return { lanes, blocks, places, loops, colourStarts };
}

export function layOut(landscape: Landscape): RowLayout {
  const { starts, neighbours, couplings, fields, totals } = landscape;
  const finest = totals.reduce((a, b) => Math.max(a, b)) / MAX_ROW_SUM || 1;
  const common = commonUnit([couplings, fields], finest);
  const unit = common ?? finest;
  const sizeOf = (weight: number): number => Math.round(Math.abs(weight) / unit);

  // A row has whole vectors of four entries, and at least one.
  const lengths = new Uint32Array(fields.length);
  let [largest, largestSum] = [0, 0];
  for (let i = 0; i < fields.length; i++) {
    const degree = starts[i + 1] - starts[i];
    if (degree > MAX_DEGREE) {
      throw new MonteGpuError(
        'limit',
        `a vertex may have ${MAX_DEGREE} edges; vertex ${i}, counted from 0, has ${degree}`,
      );
    }
    lengths[i] = Math.ceil((degree + Number(fields[i] !== 0)) / 4) || 1;
    let sum = sizeOf(fields[i]);
    largest = Math.max(largest, sum);
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      const size = sizeOf(couplings[at]);
      largest = Math.max(largest, size);
      sum += size;
    }
    largestSum = Math.max(largestSum, sum);
  }

  const arrangement = arrange(landscape, lengths);
  const { lanes, blocks, places, loops } = arrangement;
  const last = loops.length * lanes;
  // Unused places keep the first vector, which is empty.
  const rows = new Uint32Array(2 * last);
  for (let i = 0; i < places.length; i++) rows[2 * places[i] + 1] = lengths[i];
  let vectors = 1;
  for (let at = 0; at < rows.length; at += 2) {
    if (rows[at + 1] === 0) rows[at + 1] = 1;
    else rows[at + 1] = vectors = (rows[at] = vectors) + rows[at + 1];
  }
  const [placeBits, sizeBits] = [last, largest].map((highest) => 32 - Math.clz32(highest));
  const entryBits = placeBits + sizeBits < 16 ? 16 : placeBits + sizeBits < 32 ? 32 : 64;
  const negative = entryBits === 16 ? 1 << 15 : 1 << 31;
  // Entries that only fill a vector have no weight, and name the last place since nobody writes it.
  const entries = new (entryBits === 16 ? Uint16Array : Uint32Array)(4 * vectors).fill(last);
  const sizes = entryBits === 64 ? new Uint32Array(entries.length) : undefined;
  const inner = blocks ? new Int32Array(last * lanes) : undefined;
  const put = (at: number, place: number, weight: number): void => {
    entries[at] = (weight < 0 ? negative : 0) | (sizes ? 0 : sizeOf(weight) << placeBits) | place;
    if (sizes) sizes[at] = sizeOf(weight);
  };
  for (let i = 0; i < places.length; i++) {
    const place = places[i];
    let to = 4 * rows[2 * place];
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      const other = places[neighbours[at]];
      put(to++, other, couplings[at]);
      if (inner && (place ^ other) < lanes)
        inner[place * lanes + (other % lanes)] += Math.sign(couplings[at]) * sizeOf(couplings[at]);
    }
    if (fields[i] !== 0) put(to, last, fields[i]);
  }
  const fieldBits = largestSum < 2 ** 8 ? 8 : largestSum < 2 ** 16 ? 16 : 32;
  return {
    ...arrangement,
    unit,
    exact: common !== undefined,
    fieldBits,
    entryBits,
    placeBits,
    rows,
    entries,
    sizes,
    inner,
  };
}
