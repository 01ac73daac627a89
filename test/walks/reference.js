// Self-avoiding walks on the host, with sets of sites and none of the shaders' short cuts. A walk is an array of sites.
const add = (a, b, times = 1) => a.map((x, axis) => x + times * b[axis]);
const same = (a, b) => b !== undefined && a.every((x, axis) => x === b[axis]);
const square = (a) => a.reduce((sum, x) => sum + x * x, 0);
const vector = (dimension, axis, size) => Array.from({ length: dimension }, (_, i) => (i === axis ? size : 0));
const keyOf = ([x, y, z = 0]) => (x * 2 ** 17 + y) * 2 ** 17 + z;

export const avoidsItself = (walk) => new Set(walk.map(keyOf)).size === walk.length;
export const isConnected = (walk) => walk.slice(1).every((site, i) => square(add(site, walk[i], -1)) === 1);

export const sitesOf = (coordinates, dimension) =>
  Array.from({ length: coordinates.length / dimension }, (_, i) => [
    ...coordinates.subarray(i * dimension, (i + 1) * dimension),
  ]);

export function measure(walk) {
  const centre = walk.reduce((sum, site) => add(sum, site)).map((x) => x / walk.length);
  return {
    endToEndSquared: square(add(walk.at(-1), walk[0], -1)),
    gyrationSquared: walk.reduce((sum, site) => sum + square(add(site, centre, -1)), 0) / walk.length,
    steps: walk.length - 1,
  };
}

/** Visits every walk from the origin of up to `most` steps; with `end`, those that end there. */
export function enumerate(dimension, most, visit, end) {
  const steps = Array.from({ length: 2 * dimension }, (_, i) => vector(dimension, i >> 1, i & 1 ? -1 : 1));
  const walk = [vector(dimension)];
  const extend = () => {
    const away = end ? add(end, walk.at(-1), -1).reduce((sum, x) => sum + Math.abs(x), 0) : 0;
    if (away === 0) visit(walk);
    if (walk.length > most || walk.length - 1 + away > most) return;
    for (const step of steps) {
      const site = add(walk.at(-1), step);
      if (walk.some((other) => same(other, site))) continue;
      walk.push(site);
      extend();
      walk.pop();
    }
  };
  extend();
}

export function weightOf({ update = 'pivot', steps, fugacity }, length) {
  if (update === 'pivot') return Number(length === steps);
  return fugacity ** length * (update === 'bfacf' ? length : 1);
}

/** The averages of `measure` in an ensemble. */
export function exactAverages(options) {
  const sums = { endToEndSquared: 0, gyrationSquared: 0, steps: 0 };
  let total = 0;
  const visit = (walk) => {
    const weight = weightOf(options, walk.length - 1);
    if (weight === 0) return;
    total += weight;
    for (const [name, value] of Object.entries(measure(walk))) sums[name] += weight * value;
  };
  enumerate(options.dimension, options.steps ?? options.maxSteps, visit, options.end);
  return Object.fromEntries(Object.entries(sums).map(([name, sum]) => [name, sum / total]));
}

/** Undefined for a word that would bias the choice. */
const choose = (word, n) => ((word * n) % 2 ** 32 >= 2 ** 32 % n ? Math.floor((word * n) / 2 ** 32) : undefined);

/** Each gives the proposed walk, the old one itself if there is none, or undefined if it must draw again. */
const PROPOSALS = {
  pivot(walk, next, { dimension, steps }) {
    const symmetries = dimension === 2 ? 7 : 47;
    const choice = choose(next(), steps * symmetries);
    if (choice === undefined) return undefined;
    const [bond, symmetry] = [Math.floor(choice / symmetries), 1 + (choice % symmetries)];
    const axes = ['012', '102', '120', '021', '201', '210'][symmetry >> dimension];
    const tail = bond >= steps >> 1;
    const centre = walk[tail ? bond : bond + 1];
    const turn = (site) => centre.map((x, a) => x + ((symmetry >> a) & 1 ? -1 : 1) * (site[axes[a]] - centre[axes[a]]));
    return walk.map((site, i) => (i > bond === tail ? turn(site) : site));
  },
  'berretti-sokal'(walk, next, { dimension, fugacity }) {
    const [chance, word] = [next(), next(), next(), next()];
    const direction = choose(word, 2 * dimension);
    if (direction === undefined) return undefined;
    if (chance / 2 ** 32 >= 1 / (1 + 1 / (2 * dimension * fugacity))) return walk.length > 1 ? walk.slice(0, -1) : walk;
    return [...walk, add(walk.at(-1), vector(dimension, direction >> 1, direction & 1 ? -1 : 1))];
  },
  bfacf(walk, next, { dimension, fugacity }) {
    const [chance, word] = [next(), next(), next(), next()];
    const sides = 2 * dimension - 2;
    const choice = choose(word, (walk.length - 1) * sides);
    if (choice === undefined) return undefined;
    const [bond, side] = [Math.floor(choice / sides), choice % sides];
    const along = walk[bond].findIndex((x, axis) => x !== walk[bond + 1][axis]);
    const push = vector(dimension, (along + dimension - 1 - (side >> 1)) % dimension, side & 1 ? -1 : 1);
    const [before, after] = [walk.slice(0, bond + 1), walk.slice(bond + 1)];
    const [first, second] = [add(walk[bond], push), add(walk[bond + 1], push)];
    const proposed = [
      ...(same(first, before.at(-2)) ? before.slice(0, -1) : [...before, first]),
      ...(same(second, after[1]) ? after.slice(1) : [second, ...after]),
    ];
    return proposed.length > walk.length && chance / 2 ** 32 >= fugacity ** 2 ? walk : proposed;
  },
};

/** The chain of a run with these `inputs` that draws the words of `next`: its last walk, and what it counted. */
export function followChain(inputs, next) {
  const { dimension, update, steps = 0, maxSteps = steps, end = vector(dimension, 0, steps) } = inputs;
  let walk = [vector(dimension)];
  end.forEach((size, axis) => {
    for (let i = 0; i < Math.abs(size); i++) walk.push(add(walk.at(-1), vector(dimension, axis, Math.sign(size))));
  });
  const outcomes = [];
  let capped = 0;
  while (outcomes.length < 10 * (inputs.warmup + inputs.sweeps)) {
    const proposed = PROPOSALS[update](walk, next, inputs);
    if (!proposed) continue;
    const tooLong = proposed.length > maxSteps + 1;
    capped += Number(tooLong);
    outcomes.push(proposed !== walk && !tooLong && avoidsItself(proposed));
    if (outcomes.at(-1)) walk = proposed;
  }
  const acceptance = outcomes.slice(-10).filter(Boolean).length / 10;
  return { walk: walk.map((site) => add(site, walk[0], -1)), capped, acceptance };
}
