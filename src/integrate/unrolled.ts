// The WGSL that depends on the number of dimensions. It is written out axis by axis, because an array with a variable
// index leaves the registers: on llvmpipe it then goes lane by lane.
import { tabulate } from '../base/tabulate.js';
import type { WgslModule } from '../gpu/link.js';

export interface PointShape {
  dimensions: number;
  /** The type that the user's functions take. */
  pointType: string;
  /** The random words that a sample takes from its stream. */
  words: number;
  /** The samples in one iteration of the loop. With few dimensions there are several, to use up a generator's block. */
  points: number;
  /** The binary digits that `rng_integral_deal` shares out among the axes. */
  halves: number;
  /** Whether points have a Jacobian. */
  weighted: boolean;
}

/** Statements that draw `count` words in the widest calls, and an expression for each word. */
function drawWords(count: number): { draws: string[]; words: string[] } {
  const [draws, words]: string[][] = [[], []];
  while (words.length < count) {
    const width = [16, 4, 1].find((size) => size <= count - words.length) as number;
    const name = `drawn${words.length}`;
    draws.push(`let ${name} = rng_bits${width > 1 ? width : ''}(rng);`);
    words.push(
      ...tabulate(width, (i) => (width === 16 ? `${name}[${i >> 2}][${i & 3}]` : width === 4 ? `${name}[${i}]` : name)),
    );
  }
  return { draws, words };
}

/** The word of an axis whose leading digits are its share of the `halves`. */
function dealt(axis: number, { dimensions, halves }: PointShape): string {
  const share = Math.max(0, Math.ceil((halves - axis) / dimensions));
  if (share === 32) return 'reverseBits(halves)';
  const digits = tabulate(share, (i) => `(((halves >> ${axis + i * dimensions}u) & 1u) << ${31 - i}u)`);
  return [...digits, `(words[${axis}] >> ${share}u)`].join(' | ');
}

/** The point that some words stand for, with the product of the slopes of its axes. */
function placing({ dimensions, weighted }: PointShape): string[] {
  return [
    'fn rng_integral_place(words: RngIntegralWords) -> RngIntegralPlace {',
    'var weight = RngIntegralWeight(1.0, 0);',
    ...tabulate(dimensions, (i) => `let x${i} = rng_integral_coordinate(${i}u, words[${i}]);`),
    ...tabulate(weighted ? dimensions : 0, (i) => `weight = rng_integral_times(weight, x${i}.y);`),
    `return RngIntegralPlace(RngIntegralCoordinates(${tabulate(dimensions, (i) => `x${i}.x`).join()}), weight); }`,
  ];
}

/** What every kernel needs. A failure reports `shown` coordinates, and a sample is passed an array of `length` words. */
function loopOf({ dimensions, pointType, words, points }: PointShape, shown: number, length: number): string[] {
  const drawn = drawWords(words * points);
  const samples = tabulate(points, (i) => {
    const own = drawn.words.slice(i * words, (i + 1) * words).join();
    return `if (ordinal + ${i}u < end) { rng_integral_sample(rng, RngIntegralWords(${own}), ordinal + ${i}u); }`;
  });
  return [
    `const RNG_DIMENSION = ${dimensions};`,
    `const RNG_INTEGRAL_POINTS = ${points}u;`,
    `const RNG_INTEGRAL_SHOWN = ${shown}u;`,
    `alias RngPoint = ${pointType};`,
    `alias RngIntegralCoordinates = array<f32, ${shown}>;`,
    `alias RngIntegralWords = array<u32, ${length}>;`,
    'fn rng_integral_batch(rng: ptr<function, Rng>, ordinal: u32, end: u32) {',
    ...drawn.draws,
    ...samples,
    '}',
  ];
}

const moduleOf = (lines: string[]): WgslModule => ({ name: 'the code for these dimensions', code: lines.join('\n') });

/** For a sample that draws its own words, one by one. */
export const looped = (shape: PointShape, shown: number): WgslModule => moduleOf(loopOf(shape, shown, 1));

export function unrolled(shape: PointShape): WgslModule {
  const { dimensions, pointType, words } = shape;
  const [Words, Coordinates] = ['RngIntegralWords', 'RngIntegralCoordinates'];
  const length = Math.max(words, dimensions);
  const axes = (item: (axis: number) => string): string[] => tabulate(dimensions, item);
  const asWords = (item: (axis: number) => string): string =>
    `${Words}(${tabulate(length, (i) => (i < dimensions ? item(i) : '0u')).join()})`;
  const quads = Math.ceil(dimensions / 4);
  const leading = axes((i) => (i & 1 ? `(words[${i}] & 0xffff0000u)` : `(words[${i}] >> 16u)`));
  const pairs = tabulate(Math.ceil(dimensions / 2), (i) => leading.slice(2 * i, 2 * i + 2).join(' | '));
  const functions = {
    [`to_point(x: ${Coordinates}) -> RngPoint`]: `RngPoint(${axes((i) => `x[${i}]`).join()})`,
    [`from_point(x: RngPoint) -> ${Coordinates}`]: `${Coordinates}(${axes((i) => (pointType === 'f32' ? 'x' : `x[${i}]`)).join()})`,
    [`inside(x: ${Coordinates}) -> bool`]: axes(
      (i) => `(x[${i}] >= rng_integral_box[${i}].z) & (x[${i}] <= rng_integral_box[${i}].w)`,
    ).join(' & '),
    [`closed(x: ${Coordinates}) -> bool`]: axes(
      (i) => `(x[${i}] >= rng_integral_box[${i}].x) & (x[${i}] <= rng_integral_box[${i}].y)`,
    ).join(' & '),
    [`all_finite(x: ${Coordinates}) -> bool`]: axes((i) => `rng_integral_finite(x[${i}])`).join(' & '),
    [`mirror(words: ${Words}) -> ${Words}`]: asWords((i) => `~words[${i}]`),
    [`deal(halves: u32, words: ${Words}) -> ${Words}`]: asWords((i) => dealt(i, shape)),
    [`leading(words: ${Words}) -> array<u32, ${pairs.length}>`]: `array(${pairs.join()})`,
    [`xor(a: ${Words}, b: RngIntegralColumn) -> ${Words}`]: asWords((i) => `a[${i}] ^ b[${i >> 2}][${i & 3}]`),
    [`pack(a: ${Words}) -> ${Words}`]: asWords((i) => `a[${i}] | (a[${(i + 1) % dimensions}] << 16u)`),
    [`scramble_all(steps: ${Words}, packed: ${Words}) -> ${Words}`]: asWords((i) => {
      const digits = `steps[${i}] ^ (packed[${i & ~1}] ${i & 1 ? '>> 16u' : '& 0xffffu'})`;
      return `reverseBits(rng_sobol_scramble(${digits}, rng_integral_keys[${i}]))`;
    }),
  };
  return moduleOf([
    ...loopOf(shape, dimensions, length),
    `alias RngIntegralColumn = array<vec4u, ${quads}>;`,
    ...Object.entries(functions).map(([head, value]) => `fn rng_integral_${head} { return ${value}; }`),
    ...placing(shape),
  ]);
}
