import { describe, expect, test } from 'vitest';
import { simulateChannels, simulateReactions } from '../../src/kinetic/index.ts';
import { device } from '../support/device.js';
import { failure } from '../support/errors.js';
import { expectWithinErrors } from '../support/statistics.js';
import { masterEquation } from './references.js';

describe('simulateChannels', () => {
  const codeOf = (rate, { time = '', fire = '(*state).n += channel + 1;' } = {}) => `struct State { n: u32 }
    fn init(state: ptr<function, State>, rng: ptr<function, Rng>) {}
    fn rate(state: State, channel: u32${time}) -> f32 { return ${rate}; }
    fn fire(state: ptr<function, State>, channel: u32, rng: ptr<function, Rng>) { ${fire} }
    fn observe(state: State) -> f32 { return f32(state.n); }`;
  const run = (options) => simulateChannels(device, { channels: 1, observables: ['n'], times: 1, seed: 1, ...options });
  const time = ', time: f32';

  test('at the rate exp(-t), a share 1/e never jumps, and all freeze', async () => {
    const { points } = await run({
      code: codeOf('exp(-time)', { time }),
      times: [20, 120],
      timeStep: 0.1,
      replicas: 8192,
    });
    expectWithinErrors(points[0].frozen, Math.exp(-1));
    expectWithinErrors(points[0].n, 1);
    expect(points[1].frozen.mean).toBe(1);
    expect(points[1].events).toEqual(points[0].n);
  });

  test('the channel is chosen by the rates at the jump, after a span with none', async () => {
    const code = codeOf('f32(state.n == 0 && u32(time) == 2 * channel) / 2', { time });
    const { points } = await run({ code, channels: 2, times: [2, 3], timeStep: 1, replicas: 2 ** 14 });
    const chance = 1 - Math.exp(-0.5);
    expectWithinErrors(points[0].n, chance);
    expectWithinErrors(points[1].n, chance + 2 * (1 - chance) * chance);
  });

  test('a hundred channels take their rates from a buffer', async () => {
    const rates = Float32Array.from({ length: 100 }, (_, i) => (i % 3) / 10);
    const code = `@group(0) @binding(0) var<storage> rates: array<f32>;\n${codeOf('rates[channel]')}`;
    const { points } = await run({ code, channels: 100, buffers: { rates } });
    expectWithinErrors(
      points[0].n,
      rates.reduce((sum, rate, i) => sum + rate * (i + 1), 0),
    );
    rates[42] = -0.5;
    await expect(run({ code, channels: 100, buffers: { rates } })).rejects.toThrow(
      failure('bad-input', /rate of channel 42 must be from 0 to 1e30; it is -0.5/),
    );
  });

  /** Random sequential adsorption of dimers on a ring: a bond is in channel 1 while both its sites are empty. */
  const dimers = (move = 'rng_member_move') => `struct State { covered: u32 }
    fn init(state: ptr<function, State>, rng: ptr<function, Rng>) {}
    fn place(state: ptr<function, State>, member: u32, rng: ptr<function, Rng>) -> u32 { return 1; }
    fn rate(state: State, channel: u32) -> f32 { return f32(channel); }
    fn fire(state: ptr<function, State>, channel: u32, member: u32, rng: ptr<function, Rng>) {
      (*state).covered += 2;
      for (var i = 199u; i < 202; i++) { ${move}((member + i) % 200, 0); }
    }
    fn observe(state: State) -> vec2f { return vec2f(f32(state.covered), f32(rng_member_count(1))) / 200; }`;
  const adsorption = { code: dimers(), channels: 2, members: 200, observables: ['coverage', 'open'], replicas: 1024 };

  test('the n-fold way covers a ring with dimers as Flory found, and jams', async () => {
    const { points } = await run({ ...adsorption, times: [0.2, 1, 100] });
    for (const { time, coverage } of points) expectWithinErrors(coverage, 1 - Math.exp(-2 * (1 - Math.exp(-time))));
    expect(points[2].open.mean).toBe(0);
    await expect(run({ ...adsorption, members: 150 })).rejects.toThrow(
      failure('bad-input', /used member 1\d\d, but the option members is 150/),
    );
  });

  test.each([
    [{ code: codeOf('1', { time }) }, 'bad-input', /timeStep must be given, since rate depends on time/],
    [{ code: codeOf('1'), timeStep: 1 }, 'bad-input', /timeStep must be left out/],
    [{ code: codeOf('1', { time }), timeStep: 1e-9 }, 'bad-input', /number of intervals/],
    [{ code: codeOf('nothing') }, 'shader', /^code:3:\d+: .*nothing/],
    [{ code: codeOf('1'), members: 5 }, 'bad-input', /^code:4: fire must be declared as .*member: u32/],
    [{ code: codeOf('1'), observables: ['events'] }, 'bad-input', /none of time, events/],
  ])('refusal %#', async (options, code, message) => {
    await expect(run(options)).rejects.toThrow(failure(code, message));
  });
});

describe('simulateReactions', () => {
  const run = (options) => simulateReactions(device, { seed: 1, ...options });

  test('dimerization follows its master equation', async () => {
    const reactions = [
      { equation: '2 A -> B', rate: 0.3 },
      { equation: 'B + C -> A + A + C', rate: 0.25 },
    ];
    const { points } = await run({ species: { A: 9, B: 0, C: 2 }, reactions, times: [0.2, 3], replicas: 2 ** 15 });
    const edges = [0, 1, 2, 3].flatMap((b) => [
      { from: b, to: b + 1, rate: (0.3 * (9 - 2 * b) * (8 - 2 * b)) / 2 },
      { from: b + 1, to: b, rate: 0.5 * (b + 1) },
    ]);
    for (const { time, A, B, C } of points) {
      expectWithinErrors(
        B,
        masterEquation(edges, [1, 0, 0, 0, 0], time).reduce((sum, chance, b) => sum + chance * b, 0),
      );
      expect([A.mean + 2 * B.mean, C.mean, C.sd]).toEqual([9, 2, 0]);
    }
  });

  test('driven births and deaths stay Poisson', async () => {
    const reactions = [
      { equation: 'A ->', rate: 1 },
      { equation: '-> A', rate: (t) => 10 + 10 * Math.sin(t) },
    ];
    const { points } = await run({ species: { A: 0 }, reactions, times: [1, 4, 5.5], timeStep: 0.05 });
    for (const { time: t, A } of points) {
      const mean = 10 * (1 - Math.exp(-t)) + 5 * (Math.sin(t) - Math.cos(t) + Math.exp(-t));
      expectWithinErrors(A, mean);
      expectWithinErrors({ mean: A.sd ** 2, error: Math.sqrt((mean + 2 * mean ** 2) / 4096) }, mean);
    }
  });

  test('a count that explodes is an error', async () => {
    const options = { species: { A: 1 }, reactions: [{ equation: 'A -> 999999 A', rate: 1 }], times: 100, replicas: 1 };
    await expect(run(options)).rejects.toThrow(failure('limit', /count of A reached 2\^30/));
  });

  test.each([
    [{ equation: 'A -> B', rate: -1 }, /rate of "A -> B" must be .* at least 0.*got -1/],
    [{ equation: 'A -> B', rate: (t) => 0.5 - t }, /rate of "A -> B" at time 0.75 must be/],
    [{ equation: 'A -> b', rate: 1 }, /species in "A -> b" must be one of A, B; got "b"/],
    [{ equation: 'A + -> B', rate: 1 }, /species in .* got ""/],
    [{ equation: 'A = B', rate: 1 }, /equation must be text such as/],
    [{ equation: '9 A -> B', rate: 1 }, /reactants of "9 A -> B"/],
  ])('%o is refused', async (reaction, message) => {
    const timeStep = typeof reaction.rate === 'function' ? 0.5 : undefined;
    await expect(run({ species: { A: 1, B: 0 }, reactions: [reaction], times: 1, timeStep })).rejects.toThrow(
      failure('bad-input', message),
    );
  });
});
