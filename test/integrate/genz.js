// The six families of test integrands of Genz (1984) on the unit cube, with their integrals in closed form.
import jstat from 'jstat';
import { createCpuRng, uniform } from '../../src/index.ts';
import { cube } from './cases.js';

const product = (values) => values.reduce((all, value) => all * value, 1);
const sum = (values) => values.reduce((all, value) => all + value, 0);

function cornerPeak(a) {
  const corners = a.reduce(
    (terms, step) => terms.flatMap(([sign, at]) => [[sign, at], [-sign, at + step]]), // prettier-ignore
    [[1, 1]],
  );
  return sum(corners.map(([sign, at]) => sign / at)) / product(a.map((step, i) => step * (i + 1)));
}

/** `term` is added up over the axes into `s`, of which `value` is the integrand. `scale` is the mean of the `a`. */
export const GENZ = {
  oscillatory: {
    scale: 2,
    term: 'a * x',
    value: 'cos(6.2831853 * p[0].y + s)',
    truth: (a, u) => Math.cos(2 * Math.PI * u[0] + sum(a) / 2) * product(a.map((k) => (2 * Math.sin(k / 2)) / k)),
  },
  'product peak': {
    scale: 8,
    term: 'log(1.0 / (a * a) + (x - u) * (x - u))',
    value: 'exp(-s)',
    truth: (a, u) => product(a.map((k, i) => k * (Math.atan(k * (1 - u[i])) + Math.atan(k * u[i])))),
  },
  'corner peak': { scale: 2, term: 'a * x', value: 'pow(1.0 + s, -1.0 - RNG_DIMENSION)', truth: cornerPeak },
  Gaussian: {
    scale: 5,
    term: 'a * a * (x - u) * (x - u)',
    value: 'exp(-s)',
    truth: (a, u) =>
      product(a.map((k, i) => (Math.sqrt(Math.PI) / 2 / k) * (jstat.erf(k * (1 - u[i])) + jstat.erf(k * u[i])))),
  },
  continuous: {
    scale: 6,
    term: 'a * abs(x - u)',
    value: 'exp(-s)',
    truth: (a, u) => product(a.map((k, i) => (2 - Math.exp(-k * u[i]) - Math.exp(-k * (1 - u[i]))) / k)),
  },
  discontinuous: {
    scale: 2,
    term: 'a * x',
    value: 'select(exp(s), 0.0, point[0] > p[0].y || point[1] > p[1].y)',
    truth: (a, u) => product(a.map((k, i) => Math.expm1(k * (i < 2 ? u[i] : 1)) / k)),
  },
};

/** A member of a family, whose steepness `a` and centre `u` on each axis come from the seed. */
export function genzProblem(family, dimensions, seed) {
  const { scale, term, value, truth } = GENZ[family];
  const draws = [...createCpuRng({ seed: `genz ${seed}`, streams: 1 }).sample(uniform(), 2 * dimensions)];
  const a = draws.slice(dimensions).map((draw) => Math.fround(scale * (0.5 + draw)));
  const u = draws.slice(0, dimensions).map((draw) => Math.fround(0.1 + 0.8 * draw));
  const code = `@group(0) @binding(0) var<uniform> p: array<vec4f, RNG_DIMENSION>;
    fn term(x: f32, a: f32, u: f32) -> f32 { return ${term}; }
    fn integrand(point: RngPoint) -> f32 {
      let s = ${a.map((_, i) => `term(point[${i}], p[${i}].x, p[${i}].y)`).join(' + ')};
      return ${value};
    }`;
  const p = Float32Array.from(a.flatMap((k, i) => [k, u[i], 0, 0]));
  return { code, box: cube(dimensions), buffers: { p }, seed, truth: truth(a, u) };
}
