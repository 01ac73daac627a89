// Lattice models written out directly from their definitions, to compare the device with.
import { histogramFit } from '../support/statistics.js';

export const sitesOf = (size) => size.reduce((product, side) => product * side);

/** Each bond as [site, next site], in the order of `lattice.bonds()`. */
export function bondsOf(size) {
  const bonds = [];
  for (let site = 0; site < sitesOf(size); site++) {
    let stride = 1;
    for (const side of size) {
      const last = Math.floor(site / stride) % side === side - 1;
      bonds.push([site, site + (last ? 1 - side : 1) * stride]);
      stride *= side;
    }
  }
  return bonds;
}

/** The family and parameters of a model's name. */
export function parametersOf(name) {
  const [family, rest = ''] = name.split(':');
  const given = rest.split(',').map((pair) => pair.split('='));
  return {
    family,
    field: 0,
    coupling: 1,
    q: 3,
    ...Object.fromEntries(given.map(([key, value]) => [key, Number(value)])),
  };
}

const COMPONENTS = { xy: 2, heisenberg: 3 };

/** A function from spins, as `read` gives them, to their energy. */
export function energyFunction(name, size, signs) {
  const { family, field, coupling } = parametersOf(name);
  const bonds = bondsOf(size);
  const n = COMPONENTS[family] ?? 1;
  return (spins) => {
    let energy = 0;
    for (let bond = 0; bond < bonds.length; bond++) {
      const [i, j] = bonds[bond];
      if (family === 'potts') energy -= Number(spins[i] === spins[j]);
      else for (let c = 0; c < n; c++) energy -= coupling * (signs?.[bond] ?? 1) * spins[n * i + c] * spins[n * j + c];
    }
    for (let i = 0; i < spins.length; i += n)
      energy -= field * (family === 'potts' ? Number(spins[i] === 0) : spins[i]);
    return energy;
  };
}

/** What a measurement should give, but for the energy. */
export function magneticOf(name, size, spins) {
  const { family, q } = parametersOf(name);
  const sites = sitesOf(size);
  const vectorAt = (site) => {
    const [n, spin] = [COMPONENTS[family], spins[site]];
    if (family === 'potts') return [Math.cos((2 * Math.PI * spin) / q), Math.sin((2 * Math.PI * spin) / q)];
    return n ? spins.subarray(n * site, n * site + n) : [family === 'ising' ? spin : 2 * spin - 1];
  };
  const [total, cosines, sines] = [0, 1, 2].map(() => [0, 0, 0]);
  for (let site = 0; site < sites; site++) {
    const angle = (2 * Math.PI * (site % size[0])) / size[0];
    vectorAt(site).forEach((value, c) => {
      total[c] += value;
      cosines[c] += value * Math.cos(angle);
      sines[c] += value * Math.sin(angle);
    });
  }
  return {
    magnetization: total[0] / sites,
    absMagnetization: Math.hypot(...total) / sites,
    structureFactor: Math.hypot(...cosines, ...sines) ** 2 / sites,
  };
}

/** Calls `visit` with every state of a discrete model, its energy, and the factor that the activity gives it. */
export function eachState(name, size, signs, visit) {
  const { family, q, activity } = parametersOf(name);
  const values = { ising: [-1, 1], 'lattice-gas': [0, 1] }[family] ?? Array.from({ length: q }, (_, state) => state);
  const energyOf = energyFunction(name, size, signs);
  const digits = new Uint8Array(sitesOf(size));
  const spins = new Int16Array(digits.length).fill(values[0]);
  for (let site = 0; site < digits.length;) {
    visit(spins, energyOf(spins), activity ? activity ** spins.reduce((sum, n) => sum + n) : 1);
    for (site = 0; site < digits.length; site++) {
      digits[site] = (digits[site] + 1) % values.length;
      spins[site] = values[digits[site]];
      if (digits[site] !== 0) break;
    }
  }
}

const level = (energy) => Math.round(1000 * energy) + 0;

/** A function from energies per site, sampled independently at a beta, to the p-value of their histogram. */
export function boltzmannFit(name, size, { signs, allowed = () => true } = {}) {
  const states = new Map();
  eachState(name, size, signs, (spins, energy, factor) => {
    if (allowed(spins)) states.set(level(energy), (states.get(level(energy)) ?? 0) + factor);
  });
  const levels = [...states.keys()].sort((a, b) => a - b);
  return (energies, beta) => {
    const weights = levels.map((at) => states.get(at) * Math.exp((-beta * (at - levels[0])) / 1000));
    const sum = weights.reduce((a, b) => a + b);
    const counts = new Map(levels.map((at) => [at, 0]));
    for (const energy of energies) {
      const at = level(energy * sitesOf(size));
      if (!counts.has(at)) return 0;
      counts.set(at, counts.get(at) + 1);
    }
    return histogramFit(
      [...counts.values()],
      weights.map((weight) => weight / sum),
    );
  };
}

/** Thermal means of the energy per site, of what `magneticOf` gives, and of the squares of all four. */
export function exactMeans(name, size, beta) {
  const sums = {};
  let weights = 0;
  eachState(name, size, undefined, (spins, energy, factor) => {
    const weight = factor * Math.exp(-beta * energy);
    weights += weight;
    for (const [key, value] of Object.entries({ energy: energy / spins.length, ...magneticOf(name, size, spins) })) {
      for (const power of [1, 2, 4]) (sums[key] ??= [])[power] = (sums[key][power] ?? 0) + weight * value ** power;
    }
  });
  return (key, power = 1) => sums[key][power] / weights;
}

/** The mean of f under the weight exp(strength × cos θ) on the circle (2 components) or the sphere (3). */
export function angularMean(components, strength, f) {
  let [sum, weights] = [0, 0];
  for (let i = 0.5; i < 20_000; i++) {
    const angle = (Math.PI * i) / 20_000;
    const weight = Math.exp(strength * (Math.cos(angle) - 1)) * Math.sin(angle) ** (components - 2);
    [sum, weights] = [sum + weight * f(angle), weights + weight];
  }
  return sum / weights;
}

/** The energy per site of a ring of unit vectors with no field, from the eigenvalues of its transfer matrix. */
export function ringEnergy(components, sites, beta) {
  const harmonic = (order, angle) => {
    if (components === 2) return Math.cos(order * angle);
    let [before, legendre] = [0, 1];
    for (let l = 0; l < order; l++)
      [before, legendre] = [legendre, ((2 * l + 1) * Math.cos(angle) * legendre - l * before) / (l + 1)];
    return legendre;
  };
  let [sum, weights] = [0, 0];
  for (let order = 0; order < 40; order++) {
    const multiplicity = components === 2 ? Math.min(2, order + 1) : 2 * order + 1;
    const value = angularMean(components, beta, (angle) => harmonic(order, angle));
    const slope = angularMean(components, beta, (angle) => harmonic(order, angle) * Math.cos(angle));
    sum += multiplicity * value ** (sites - 1) * slope;
    weights += multiplicity * value ** sites;
  }
  return -sum / weights;
}
