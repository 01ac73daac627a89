// Exact answers, by methods that share nothing with the simulations.

/** Integrates dy/dt = slope(y) by the classical Runge-Kutta rule. */
export function evolve(start, slope, duration, steps) {
  const h = duration / steps;
  let y = Float64Array.from(start);
  const along = (k, by) => y.map((value, i) => value + by * k[i]);
  for (let step = 0; step < steps; step++) {
    const a = slope(y);
    const b = slope(along(a, h / 2));
    const c = slope(along(b, h / 2));
    const d = slope(along(c, h));
    y = y.map((value, i) => value + (h / 6) * (a[i] + 2 * b[i] + 2 * c[i] + d[i]));
  }
  return y;
}

/** The energy per spin of a ring after each step of a cycle, from the closed equations of its pair correlations. */
export function glauberEnergies({ spins, rate, barrier, hot }, temperatures) {
  const t = Math.tanh(1 / hot);
  let pairs = Float64Array.from({ length: spins + 1 }, (_, n) => (t ** n + t ** (spins - n)) / (1 + t ** spins));
  return temperatures.map((temperature, i) => {
    const duration = Math.abs(temperature - (temperatures[i - 1] ?? hot)) / rate;
    const [a, g] = [barrier > 0 ? Math.exp(-barrier / temperature) : 1, Math.tanh(2 / temperature)];
    const slope = (c) => c.map((value, n) => (n % spins === 0 ? 0 : a * (g * (c[n - 1] + c[n + 1]) - 2 * value)));
    pairs = evolve(pairs, slope, duration, Math.ceil(8 * a * duration) + 1);
    return -pairs[1];
  });
}

/** The law of a master equation after some time. */
export function masterEquation(edges, start, duration) {
  const slope = (p) => {
    const change = new Float64Array(p.length);
    for (const { from, to, rate } of edges) {
      change[from] -= rate * p[from];
      change[to] += rate * p[from];
    }
    return change;
  };
  const totals = start.map((_, state) => edges.reduce((sum, { from, rate }) => sum + (from === state ? rate : 0), 0));
  return evolve(start, slope, duration, 20 + Math.ceil(8 * Math.max(...totals) * duration));
}

/** Gaussian elimination with pivoting, of rows that end in their right-hand side. */
function solve(rows) {
  rows.forEach((_, k) => {
    const best = rows.reduce((at, row, i) => (i >= k && Math.abs(row[k]) > Math.abs(rows[at][k]) ? i : at), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    rows.forEach((row, i) => {
      if (i !== k) rows[i] = row.map((value, j) => value - (row[k] / rows[k][k]) * rows[k][j]);
    });
  });
  return rows.map((row, k) => row.at(-1) / row[k]);
}

/** The diffusion constant of a graph without drift: the variance rate of the displacement, corrected to a martingale. */
export function diffusionOf(edges, states) {
  const generator = Array.from({ length: states }, () => Array(states).fill(0));
  for (const { from, to, rate } of edges) {
    generator[from][to] += rate;
    generator[from][from] -= rate;
  }
  const balance = generator.map((_, j) =>
    j === 0 ? Array(states + 1).fill(1) : [...generator.map((row) => row[j]), 0],
  );
  const weights = solve(balance);
  const axes = edges[0].displacement.length;
  let sum = 0;
  for (let axis = 0; axis < axes; axis++) {
    const rows = generator.map((row) => [...row.map((rate, j) => rate - weights[j]), 0]);
    for (const { from, rate, displacement } of edges) rows[from][states] -= rate * displacement[axis];
    const f = solve(rows);
    for (const { from, to, rate, displacement } of edges)
      sum += weights[from] * rate * (displacement[axis] + f[to] - f[from]) ** 2;
  }
  return sum / (2 * axes);
}

/** A periodic 10 by 10 landscape with a 4 by 4 basin, whose own bonds are `boost` times faster and which is `depth` deeper. */
export function landscape(boost, depth = 0) {
  const sites = Array.from({ length: 100 }, (_, i) => [i % 10, Math.floor(i / 10)]);
  const inside = sites.map(([x, y]) => x < 4 && y < 4);
  const mu = sites.map(([x, y], i) => ((3 * x + 7 * y + x * y) % 10) / 10 + (inside[i] ? depth : 0));
  const edges = sites.flatMap(([x, y], from) =>
    [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ].map((displacement) => {
      const to = ((x + displacement[0] + 10) % 10) + 10 * ((y + displacement[1] + 10) % 10);
      return { from, to, rate: (inside[from] && inside[to] ? boost : 1) * Math.exp(mu[to] - mu[from]), displacement };
    }),
  );
  const basins = { corner: inside.flatMap((is, i) => (is ? i : [])) };
  return { edges, basins, weights: mu.map((value) => Math.exp(2 * value)) };
}

export const DIFFUSION_TABLE = [
  { boost: 10, depth: 0, exact: 1.06548, equilibrated: 1.10588 },
  { boost: 10, depth: 3, exact: 0.021591, equilibrated: 0.021596 },
  { boost: 1000, depth: 0, exact: 1.10543, equilibrated: 1.10588 },
];

/** Energies of 500 spins at T = 1 while cooling, at T = 0.2 and at T = 1 while heating; and of 32 spins at T = 0.2. */
export const COOLING_TABLE = [
  { hot: 4, rate: 1e-2, energies: [-0.63117, -0.65369, -0.6704], short: -0.65369 },
  { hot: 3, rate: 1e-3, energies: [-0.72065, -0.77748, -0.77544], short: -0.77748 },
  { hot: 2, rate: 1e-4, energies: [-0.75501, -0.86127, -0.77386], short: -0.86144 },
  { hot: 1.5, rate: 1e-5, energies: [-0.76139, -0.91512, -0.76182], short: -0.91896 },
];
