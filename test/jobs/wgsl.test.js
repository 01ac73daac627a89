// Data and constants reach a user's WGSL as its types ask, or are refused.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KINDS } from '../../src/jobs/kinds/registry.ts';
import { prepare } from '../../src/jobs/wgsl/program.ts';
import { loadStudy } from '../../src/node/study/job-file.ts';
import { root, scratchFolder } from '../support/cli.js';
import { device } from '../support/device.js';

const npy = (name) => readFileSync(join(root, `test/fixtures/npy/${name}.npy`));
const FILES = {
  't.csv': 'name,k,w,a,b,gap\nu,1,0.5,1,2,\nv,2,0.25,3,4,1\n',
  'pandas.csv': ',a,b\n0,1,2\n1,3,4\n',
  'excel.csv': '\uFEFFA;b\r\n1,5;2\r\n3;4,5\r\n',
  'stan.json': '{"N": 2, "X": [[1, 2], [3, 4]], "ragged": [[1], [2, 3]], "title": "text"}',
  'c.npy': npy('c-order'),
  'fortran.npy': npy('fortran-order'),
};

function studyWith(code, settings) {
  const folder = scratchFolder();
  const job = { kind: 'integral', code: 'f.wgsl', box: '0:1', count: 128, seed: 1, ...settings };
  for (const [name, bytes] of Object.entries({ ...FILES, 'f.wgsl': code, 'job.json': JSON.stringify(job) }))
    writeFileSync(join(folder, name), bytes);
  return loadStudy(join(folder, 'job.json'));
}

async function optionsOf(head, settings) {
  const code = `${head}\nfn integrand(x: f32) -> f32 { return x; }`;
  const { tasks, files } = await studyWith(code, settings);
  const call = { optionsOf: (options) => options, plan: (options) => options };
  return prepare(call, { ...tasks[0].settings, code }, undefined, files).plan();
}

const variable = (declaration) => `@group(0) @binding(0) var<storage> ${declaration};`;

test('the device finds every number where it was put', async () => {
  const code = `
    const K = 2; const N = K * 1;
    alias Pair = vec2<f32>;
    struct Row { k: u32, c: Pair, w: f32, n: vec3i, m: array<f32, N>, }
    struct Prior { low: f32, X: vec4f }
    @group(0) @binding(0) var<storage, read> rows: array<Row>;
    @group(0) @binding(1) var<uniform> prior: Prior;
    @group(0) @binding(2) var<uniform> which: u32;
    fn integrand(x: f32) -> f32 {
      let r = rows[arrayLength(&rows) - 1];
      var all = array(f32(r.k), r.c.x, r.c.y, r.w, f32(r.n.x), f32(r.n.z), r.m[1], prior.low, prior.X.z);
      return all[which];
    }`;
  const named = { c: { file: 't.csv', columns: ['b', 'a'] }, m: { file: 'stan.json', columns: ['X'] }, low: -8 };
  const n = [
    [0, 0, 0],
    [-5, 6, -7],
  ];
  const expected = [2, 4, 3, 0.25, -5, -7, 4, -8, 11];
  const data = expected.map((_, which) => ['t.csv', { ...named, n, X: [9, 10, 11, 12], which }]);
  const { tasks, files } = await studyWith(code, { scan: { data } });
  const found = [];
  for (const { settings } of tasks)
    found.push((await KINDS.integral.run(device, settings, { firstStream: 0 }, files)).points[0].integral.mean);
  expect(found).toEqual(expected);
});

test.each([
  ['a: array<f32>', 't.csv', [1, 3]],
  ['a: array<f32>', 'excel.csv', [1.5, 3]],
  ['y: array<f32>', { y: { file: 't.csv', columns: ['w'] } }, [0.5, 0.25]],
  ['y: array<vec2f>', { y: 'excel.csv' }, [1.5, 2, 3, 4.5]],
  ['y: array<vec2f>', { y: 'c.npy' }, [1, -2, 3, 100, -5, 6]],
  ['y: array<f32, 6>', { y: 'fortran.npy' }, [1, -2, 3, 100, -5, 6]],
  ['y: array<f32>', { y: { file: 'fortran.npy', columns: ['2'] } }, [-2, 100, 6]],
  ['X: array<array<f32, 2>>', 'stan.json', [1, 2, 3, 4]],
  ['N: f32', ['stan.json', { N: 7 }], [7]],
  ['y: array<Row>; struct Row { b: f32, a: f32 }', { y: 'pandas.csv' }, [2, 1, 4, 3]],
])('%s takes %j', async (declaration, data, expected) => {
  const [words] = Object.values((await optionsOf(variable(declaration), { data })).buffers);
  expect([...new Float32Array(words.buffer)]).toEqual(expected);
});

test.each([
  ['y: array<f32>', 't.csv', /f.wgsl:1: y has no data in t.csv/],
  ['gap: array<f32>', 't.csv', /t.csv, line 2: column "gap" is empty; fill it in/],
  ['a: array<f32>', ['t.csv', 'pandas.csv'], /a is both column "a" of t.csv and column "a" of pandas.csv/],
  ['a: array<f32>', ['t.csv', { z: 1 }], /data gives "z", and f.wgsl has no uniform or storage variable/],
  ['w: array<u32>', 't.csv', /value 1 of column "w" of t.csv is 0.5, and w takes u32/],
  ['y: f32', { y: 1e39 }, /is 1e\+39, and y takes f32/],
  ['y: array<f32>', { y: 'pandas.csv' }, /takes one number a row, and pandas.csv has the shape 2 × 3/],
  ['y: array<vec2f>', { y: 'pandas.csv' }, /takes rows of 2 numbers, and pandas.csv has the shape 2 × 3/],
  ['a: array<vec2f>', 't.csv', /takes rows of 2 numbers, and column "a" of t.csv has a list of 2/],
  ['y: array<array<f32, 3>, 2>', { y: 'c.npy' }, /takes 2 rows of 3 numbers, and c.npy has the shape 3 × 2/],
  ['a: array<f32, 3>', 't.csv', /takes 3 numbers/],
  ['y: array<Row>; struct Row { a: f32, z: f32 }', ['t.csv', { z: [1, 2, 3] }], /takes 2 numbers, and z in data/],
  ['ragged: array<f32>', 'stan.json', /each row of "ragged" in stan.json must be a list of 1/],
  ['y: array<f32>', { y: [] }, /has a list of 0/],
  ['y: mat2x2f', { y: 1 }, /has mat2x2f in its type/],
  ['y: A; alias A = array<A, 2>', { y: 1 }, /in its type/],
])('%s refuses %j', async (declaration, data, message) => {
  await expect(optionsOf(variable(declaration), { data })).rejects.toThrow(message);
});

test('data that f32 cannot tell apart gets a warning', async () => {
  const warningsOf = async (y) => {
    const code = `${variable('y: array<f32>')}\nfn integrand(x: f32) -> f32 { return x * y[0]; }`;
    const { tasks, files } = await studyWith(code, { data: { y }, count: 4096 });
    return (await KINDS.integral.run(device, tasks[0].settings, { firstStream: 0 }, files)).warnings;
  };
  expect(await warningsOf([1.7e9, 1.7e9 + 60])).toEqual([expect.stringMatching(/^y in data: .* by up to 60/)]);
  expect(await warningsOf([1.7e9, 1.8e9 + 60])).toEqual([]);
});

test.each([
  ['const c = 1.5;', 2, 'const c = 2.0;'],
  ['const c = -1e3f; // c = 4;', 1e-7, 'const c = 1e-7f; // c = 4;'],
  ['const cc = 1; const c = 4u;', 5, 'const cc = 1; const c = 5u;'],
  ['const c: f32 = sqrt(2);', -3, 'const c: f32 = -3.0;'],
])('in %s, c can be set to %d', async (line, c, expected) => {
  const { code } = await optionsOf(`// const c = 0;\n${line}`, { constants: { c } });
  expect(code.split('\n').slice(0, 2)).toEqual(['// const c = 0;', expected]);
});

test.each([
  ['const c = 1;', /f.wgsl:1: c is a whole number, so it cannot be 0.5/],
  ['const c = sqrt(2.0);', /c can be set only if/],
  ['const d = 1.0; fn f() { const c = 1.0; }', /has no const "c" outside its functions; it has d/],
])('in %s, c cannot be set', async (line, message) => {
  await expect(optionsOf(line, { constants: { c: 0.5 } })).rejects.toThrow(message);
});

test('a scan of constants has every combination, and each is a column', async () => {
  const code = 'const b = 1.0; const count = 1.0; fn integrand(x: vec3f) -> f32 { return x.x; }';
  const { tasks, varied } = await studyWith(code, { scan: { constants: { count: [5, 6], b: { from: 1, to: 2 } } } });
  expect(varied).toEqual(['b', 'constants.count']);
  expect(tasks.map(({ shown }) => varied.map((key) => shown[key]).join())).toEqual(['1,5', '2,5', '1,6', '2,6']);
  expect(tasks[0].settings.box).toHaveLength(3);
});

test("a mistake in the WGSL is bad input, in the user's own file and line", async () => {
  const { tasks, files } = await studyWith('\nfn integrand(x: f32) -> f32 {\n  return y;\n}');
  await expect(KINDS.integral.run(device, tasks[0].settings, { firstStream: 0 }, files)).rejects.toMatchObject({
    code: 'bad-input',
    message: expect.stringMatching(/^f\.wgsl:3:10: /),
  });
  await expect(studyWith('fn other() {}')).rejects.toThrow(/the WGSL in f.wgsl must declare fn integrand/);
});
