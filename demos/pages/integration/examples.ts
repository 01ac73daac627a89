import ball from './ball.wgsl?raw';
import gaussian from './gaussian.wgsl?raw';
import ripples from './ripples.wgsl?raw';

/** A function over the cube from `low` to `high` along each axis. */
export interface Problem {
  code: string;
  dimensions: number;
  low: number;
  high: number;
}

/** erf(2). */
const ERF_2 = 0.9953222650189527;

export const EXAMPLES: readonly { label: string; problem: Problem; exact: number }[] = [
  { label: 'Gaussian', problem: { code: gaussian, dimensions: 2, low: -2, high: 2 }, exact: Math.PI * ERF_2 ** 2 },
  { label: 'Ball', problem: { code: ball, dimensions: 6, low: -1, high: 1 }, exact: Math.PI ** 3 / 6 },
  {
    label: 'Ripples',
    problem: { code: ripples, dimensions: 3, low: 0, high: 1 },
    exact: (Math.sin(4) / 4) ** 3 * Math.cos(12),
  },
];

export const exactValueOf = (given: Problem): number | undefined =>
  EXAMPLES.find(({ problem }) => Object.entries(problem).every(([key, value]) => given[key as keyof Problem] === value))
    ?.exact;
