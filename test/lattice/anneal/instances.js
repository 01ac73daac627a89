// Problems whose answers are known without the annealer.
import { createCpuRng } from '../../../src/index.ts';

export function uniformsFrom(seed) {
  const stream = createCpuRng({ seed, streams: 1 }).stream(0);
  return () => stream.uniform();
}

/** Each pair of vertices is an edge with the chance `density`. `draw` turns a uniform into a weight or a field. */
export function randomGraph(vertices, density, draw, { fields = false, seed = 'graph' } = {}) {
  const uniform = uniformsFrom(seed);
  const graph = { vertices, from: [], to: [], weights: [] };
  for (let i = 0; i < vertices; i++) {
    for (let j = 0; j < i; j++) {
      if (uniform() >= density) continue;
      graph.from.push(i);
      graph.to.push(j);
      graph.weights.push(draw(uniform()));
    }
  }
  return fields ? { ...graph, fields: Array.from({ length: vertices }, () => draw(uniform())) } : graph;
}

/** The formulas as the manual gives them. */
export function valueOf(problem, { from, to, weights, fields = [] }, state) {
  const overEdges = (term) => from.reduce((sum, i, k) => sum + (weights?.[k] ?? 1) * term(state[i], state[to[k]]), 0);
  if (problem === 'max-cut') return overEdges((a, b) => Number(a !== b));
  const sum = overEdges((a, b) => a * b) + fields.reduce((total, field, i) => total + field * state[i], 0);
  return problem === 'ising' ? -sum : sum;
}

/** The best value over all states of variables that take the two `values`. */
export function enumerate(problem, graph, values) {
  const pick = problem === 'max-cut' ? Math.max : Math.min;
  const state = Array(graph.vertices);
  let best;
  for (let code = 0; code < 2 ** graph.vertices; code++) {
    for (let i = 0; i < state.length; i++) state[i] = values[(code >> i) & 1];
    const value = valueOf(problem, graph, state);
    best = pick(best ?? value, value);
  }
  return best;
}

/**
 * Frustrated loops (Hen and others 2015): in each, a hidden state satisfies all bonds but one, which no state can
 * better. So that state has the lowest Ising energy of their sum. `loopOf` gives the vertices of a loop.
 */
export function plantedLoops(vertices, loops, loopOf, seed = 'planted') {
  const uniform = uniformsFrom(seed);
  const hidden = Array.from({ length: vertices }, () => (uniform() < 0.5 ? 1 : -1));
  const graph = { vertices, from: [], to: [], weights: [] };
  for (let k = 0; k < loops; k++) {
    const loop = loopOf((count) => Math.floor(count * uniform()));
    const [strength, broken] = [0.5 + uniform(), Math.floor(loop.length * uniform())];
    loop.forEach((i, at) => {
      const j = loop[(at + 1) % loop.length];
      graph.from.push(i);
      graph.to.push(j);
      graph.weights.push((at === broken ? -1 : 1) * strength * hidden[i] * hidden[j]);
    });
  }
  return { graph, energy: valueOf('ising', graph, hidden) };
}

/** A face of the periodic cubic lattice. */
export const cubicFace = (side) => (below) => {
  const [corner, axis] = [[below(side), below(side), below(side)], below(3)];
  return [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map((steps) => corner.reduce((site, x, d) => side * site + ((x + (steps[(d + axis) % 3] ?? 0)) % side), 0));
};

/** Four different vertices of all. */
export const anyFour = (vertices) => (below) => {
  const loop = new Set();
  while (loop.size < 4) loop.add(below(vertices));
  return [...loop];
};
