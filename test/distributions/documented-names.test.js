// Every WGSL name that the README and the docs give, or imply by a rule, can be used where they say.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runChains, sampleDensity } from '../../src/chains/index.ts';
import { createRng, defineGenerator, linkShader, mrg32k3a, uniform } from '../../src/index.ts';
import { integrate } from '../../src/integrate/index.ts';
import { simulateChannels } from '../../src/kinetic/index.ts';
import { createLattice, ising } from '../../src/lattice/index.ts';
import { sampleNested } from '../../src/nested/index.ts';
import { device, openRng, own } from '../support/device.js';
import { namesIn } from '../support/shaders.js';

const root = new URL('../../', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const pages = readdirSync(new URL('docs', root)).filter((name) => name.endsWith('.md'));
const text = ['README.md', ...pages.map((name) => `docs/${name}`)].map(read).join('\n');
const given = text.match(/\b((rng|RNG|lattice|LATTICE)_\w+|Rng[A-Z]\w*)/g);

/** The laws of docs/distributions.md from the row of one factory to that of another, by their names in WGSL. */
function lawsBetween(first, last) {
  const rows = read('docs/distributions.md').split('\n');
  const [from, to] = [first, last].map((factory) => rows.findIndex((row) => row.startsWith(`| \`${factory}\``)));
  expect(from, `the row of ${first}`).toBeGreaterThan(0);
  expect(to, `the row of ${last}`).toBeGreaterThan(from);
  return rows
    .slice(from, to + 1)
    .flatMap((row) => /^\| `(\w+)`/.exec(row)?.[1].replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) ?? []);
}

const implied = [
  ...[...lawsBetween('uniform', 'exponential'), ...lawsBetween('cauchy', 'powerFunction')]
    .concat('truncated_weibull', 'power_lomax')
    .map((law) => `rng_${law}_quantile`),
  ...['identity', 'hazard', 'odds', 'survival'].map((link) => `rng_link_${link}`),
  ...['native', 'bits', 'uniform'].flatMap((draw) => [`rng_${draw}4`, `rng_${draw}16`]),
  ...['rng_to_uniform4', 'rng_to_open_uniform4'],
];

/** A package, a struct that a page on file formats cites, and what users declare themselves. */
const NOT_SUPPLIED = /^(RngStreams|RngIntegralTally|rng_tables|rng_sobol_table|rng_custom_\w+)$/;

const STATE = 'state: ptr<function, State>';
const RNG = 'rng: ptr<function, Rng>';
const BOWL = '(x: RngPoint) -> f32 { return select(RNG_IMPOSSIBLE, x[RNG_DIMENSION - 1], abs(x[0]) < RNG_PI); }';
const small = { replicas: 8, seed: 1 };

/** Code with the names that exist only in one place, and a function that compiles and runs it there. */
const hosts = {
  chains: [
    `struct State { x: u32 }
    fn init(${STATE}, ${RNG}) { rng_set_word(0, rng_replica()); }
    fn step(${STATE}, ${RNG}) { (*state).x = rng_word(0); }
    fn observe(state: State) -> f32 { return f32(state.x); }`,
    (code) => runChains(device, { ...small, code, words: 1, observables: ['x'], sweeps: 2 }),
  ],
  channels: [
    `struct State { x: u32 }
    fn init(${STATE}, ${RNG}) {}
    fn place(${STATE}, member: u32, ${RNG}) -> u32 { return 1; }
    fn rate(state: State, channel: u32) -> f32 { return f32(channel); }
    fn fire(${STATE}, channel: u32, member: u32, ${RNG}) { rng_member_move(member, 0); rng_set_word(0, 1); }
    fn observe(state: State) -> f32 { return f32(rng_member_count(0) + rng_member_channel(0) + rng_word(0)); }`,
    (code) =>
      simulateChannels(device, { ...small, code, channels: 2, members: 2, words: 1, observables: ['x'], times: 1 }),
  ],
  densities: [
    `fn log_density${BOWL}`,
    (code) => sampleDensity(device, { ...small, code, start: [[-1, 1]], warmup: 0, sweeps: 2 }),
  ],
  'nested sampling': [
    `fn energy${BOWL}`,
    (code) => sampleNested(device, { code, box: [[-1, 1]], pool: 16, walkLength: 4, margin: 5, seed: 1 }),
  ],
  integrals: [
    'fn integrand(x: RngPoint) -> f32 { return x[RNG_DIMENSION - 1]; }',
    (code) => integrate(device, { code, box: [[0, 1]], count: 1024, seed: 1 }),
  ],
  generators: [
    `fn rng_custom_step(state: ptr<function, RngState>) -> u32 { (*state)[0]++; return (*state)[0]; }
    fn rng_custom_jump(state: ptr<function, RngState>) { (*state)[0] += rng_jump_coefficient(0u); }`,
    async (code) => {
      const generator = defineGenerator({
        kind: 'jump',
        name: 'counting',
        words: 1,
        code,
        step: (state) => ++state[0],
        period: 2n ** 32n,
        coefficients: (steps) => Uint32Array.of(Number(steps % 2n ** 32n)),
        jump: (state, [steps]) => void (state[0] += steps),
      });
      return own(await createRng(device, { generator, seed: 1, streams: 8 })).sample(uniform(), 1);
    },
  ],
  'observables of a lattice': [
    'fn mine(site: LatticeSite) -> f32 { return lattice_neighbour(site, 0u).spin + lattice_site_spin(site.replica, 0u).x; }',
    async (code) => own(await createLattice(device, { model: ising(), size: [4, 4], beta: 0.4, seed: 1, code })),
  ],
  'other geometries': [
    '@compute @workgroup_size(1) fn main() { _ = lattice_site_spin(0u, LATTICE_SITES - 1u); }',
    async (code) => {
      const lattice = own(await createLattice(device, { model: ising(), lattice: 'kagome', size: [2, 2], beta: 0.4 }));
      return compile(`${code}\n${lattice.wgsl()}`);
    },
  ],
  lattices: [
    '@compute @workgroup_size(1) fn main() { _ = lattice_spin(0u, vec4u()); _ = LATTICE_SIDES; }',
    async (code) => {
      const lattice = own(await createLattice(device, { model: ising(), size: [4, 4], beta: 0.4, seed: 1 }));
      return compile(`${code}\n${lattice.wgsl()}`);
    },
  ],
};

async function compile(code) {
  const module = device.createShaderModule({ code });
  const { messages } = await module.getCompilationInfo();
  expect(messages.filter(({ type }) => type === 'error').map(({ message }) => message)).toEqual([]);
  return module;
}

test.each(Object.entries(hosts))('the names of %s work there', async (_, [code, run]) => {
  await expect(run(code)).resolves.toBeDefined();
});

test("all others link into a user's own shader, which compiles", async () => {
  const hosted = new Set(Object.values(hosts).flatMap(([code]) => code.match(/\w+/g)));
  const names = [...new Set([...given, ...implied, 'RNG_PI'])].filter(
    (name) => name === 'RNG_PI' || !(hosted.has(name) || NOT_SUPPLIED.test(name)),
  );
  expect(names.length).toBeGreaterThan(100);
  // Only this generator has substreams.
  const rng = await openRng({ generator: mrg32k3a(), seed: 1, streams: 8 });
  const usersPart = `@group(0) @binding(0) var<storage> rng_tables: array<u32>;
    @group(0) @binding(1) var<storage> rng_sobol_table: array<u32>;
    fn weight(k: u32) -> f32 { return 1.0; }
    fn acceptance(x: f32) -> f32 { return x; }
    fn proposal(${RNG}) -> f32 { return 0.5; }`;
  const mention = `fn mention() { ${names.join('; ')}; }`;
  const code = linkShader(`${mention}\n${usersPart}`, { rng }).replace(mention, '');
  const { declared } = namesIn(code);
  expect(names.filter((name) => !declared.has(name))).toEqual([]);
  await compile(code);
});
