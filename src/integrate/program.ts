// Joins the user's WGSL with the kernel of a method.
import main from '../../shaders/integrate/main.wgsl';
import run from '../../shaders/integrate/run.wgsl';
import simulation from '../../shaders/integrate/simulation.wgsl';
import sobolDraws from '../../shaders/integrate/sobol-draws.wgsl';
import wide from '../../shaders/integrate/wide.wgsl';
import type { Finding } from '../analysis/findings.js';
import { catalog } from '../distributions/catalog.js';
import { constants, using, type WgslModule } from '../gpu/link.js';
import { type BufferOptions, hasLoops, RNG_PARAMETER, type UserBuffers, UserCode } from '../user-code/user-code.js';
import { type Box, MAX_DIMENSIONS } from './box.js';
import { formsOf, isLogarithmic, valuesCall } from './forms.js';
import { type IntegrationMethod, type Method, METHODS, REPLICATES } from './methods.js';
import type { Outputs } from './outputs.js';
import { looped, type PointShape, unrolled } from './unrolled.js';

export interface Program extends PointShape, UserBuffers {
  module: WgslModule;
  /** The numbers that a sample gives. */
  values: number;
  /** The coordinates that a failure reports. */
  shown: number;
  /** Whether each stream counts what f32 has lost. */
  losses: boolean;
  /** Whether a sample draws its words one by one, and is not passed them. */
  looped: boolean;
  /** A guess at the iterations of the loops in one sample, which only running it will show. */
  loops: number;
  findings: Finding[];
}

type Source = BufferOptions & { code: string };

/** What the user's loops are taken to run, until one is cut. */
const GUESSED_LOOPS = 64;
const SHOWN_OF_WIDE = 8;
/** The digits that VEGAS deals to the axes. Its smallest cell takes 27, and its largest leaves 30 to deal. */
const VEGAS_HALVES = 28;

/** A variable that the code writes to keeps its value for one dispatch, whose length follows the clock. */
function stateFindings(user: UserCode): Finding[] {
  const bodies = user.declarations.map(({ text }) => (/\bfn\s/.test(text) ? text : '')).join('\n');
  const isWritten = (name: string): boolean =>
    RegExp(
      `&[\\s(]*${name}\\b|(?<![.\\w])${name}\\b(\\.\\w+|\\[[^;]*?\\]|[\\s)])*(([-+*/%&|^]|<<|>>)?=(?!=)|\\+\\+|--)`,
    ).test(bodies);
  return user.variables
    .filter(({ name }) => isWritten(name))
    .map(({ name, line }) => ({
      code: 'hidden-state',
      problem: `code:${line}: ${name} is written to, and if it carries a value from one sample to the next, one seed can give different answers`,
      remedy: 'use a variable inside the function',
    }));
}

/** `own` are modules whose declarations replace the library's, and `parts` those that the kernel is made of. */
function assemble(
  user: UserCode,
  { code, buffers }: Source,
  facts: Omit<Program, keyof UserBuffers | 'module' | 'findings'>,
  parts: WgslModule[],
  own: WgslModule[] = [],
): Program {
  const settings = constants({
    RNG_INTEGRAL_REPLICATES: REPLICATES,
    RNG_INTEGRAL_VALUES: facts.values,
    RNG_INTEGRAL_LOSSES: facts.losses,
    RNG_INTEGRAL_WEIGHTED: facts.weighted,
  });
  const module = using(
    { ...user.module, code: [code, ...[main, ...own].map((part) => part.code)].join('\n') },
    run,
    settings,
    facts.looped ? looped(facts, facts.shown) : unrolled(facts),
    ...parts,
    ...own.flatMap(({ needs = [] }) => needs),
  );
  return { ...facts, ...user.bind(buffers), module, findings: stateFindings(user) };
}

/** `kernel` stands in for that of the method, in the warm-up of VEGAS. */
export function integralProgram(
  source: Source,
  method: IntegrationMethod,
  { sides: { length: dimensions }, stretched }: Box,
  outputs: Outputs,
  kernel: Pick<Method, 'module' | 'words'> = METHODS[method],
): Program {
  const user = new UserCode('code', source.code, catalog());
  const name = isLogarithmic(user, 'integrand') ? 'log_integrand' : 'integrand';
  const pointType = user.definePoint(name, dimensions, 'the box');
  if (method === 'importance') user.expect(`fn propose(${RNG_PARAMETER}) -> RngPoint`);
  // A wide point takes kilobytes, so it is not copied on its way to the user's functions.
  const point = dimensions > MAX_DIMENSIONS ? 'rng_integral_wide' : 'rng_integral_to_point(x)';
  const parts = [
    formsOf(user, point, method === 'importance', outputs),
    constants({ RNG_INTEGRAL_STRETCHED: stretched }),
  ];
  const facts = {
    dimensions,
    pointType,
    halves: method === 'vegas' ? VEGAS_HALVES : 32,
    weighted: stretched || method === 'vegas',
    values: outputs.length,
    losses: stretched || method === 'importance',
  };
  if (dimensions > MAX_DIMENSIONS) {
    const shape = { ...facts, words: 0, points: 1, shown: SHOWN_OF_WIDE, looped: true, loops: 3 * dimensions };
    return assemble(user, source, shape, [wide, ...parts], method === 'quasi-random' ? [sobolDraws] : []);
  }
  const loops = method === 'importance' || hasLoops(user.module) ? GUESSED_LOOPS : 0;
  // Beyond one block, a sample takes whole blocks. Which words it gets never depends on `points`.
  const needed = kernel.words(dimensions);
  const words = needed > 4 ? 4 * Math.ceil(needed / 4) : needed;
  const points = loops > 0 || words === 0 || words > 8 ? 1 : words > 4 ? 2 : 4;
  const shape = { ...facts, words, points, shown: dimensions, looped: false, loops };
  return assemble(user, source, shape, [kernel.module, ...parts]);
}

/** With a `dimension`, the simulation draws the coordinates of Sobol' points. */
export function simulationProgram(source: Source, outputs: Outputs, dimension?: number): Program {
  const user = new UserCode('code', source.code, catalog());
  const body = valuesCall(user, 'simulate', [RNG_PARAMETER, 'rng'], outputs);
  const call = {
    name: 'the call of simulate',
    code: `fn rng_integral_simulate(${RNG_PARAMETER}) -> RngIntegralValues { ${body} }`,
  };
  const shape = { dimensions: dimension ?? 1, pointType: 'f32', words: 0, points: 1, halves: 0, weighted: false };
  const facts = { ...shape, values: outputs.length, losses: false, shown: 1, looped: true, loops: GUESSED_LOOPS };
  return assemble(user, source, facts, [simulation, call], dimension ? [sobolDraws] : []);
}
