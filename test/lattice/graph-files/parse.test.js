import { describe, expect, test } from 'vitest';
import { checkGraph } from '../../../src/lattice/geometry/graph.ts';
import { parseGraph } from '../../../src/lattice/index.ts';
import { failure } from '../../support/errors.js';

/** Each edge as [lower end, higher end, weight], sorted. */
const edgesOf = ({ from, to, weights }) =>
  Array.from(from, (a, k) => [Math.min(a, to[k]), Math.max(a, to[k]), weights[k]]).sort(
    (a, b) => a[0] - b[0] || a[1] - b[1],
  );

const PATH = [
  [0, 1, 1.5],
  [1, 2, -2],
  [2, 3, 1e-7],
];
const RUDY = '4 3\n1 2 1.5\n2 3 -2\n3 4 1e-7\n';
const banner = (words) => `%%MatrixMarket matrix ${words}\n%\n`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('one weighted path', () => {
  test.each([
    ['rudy', 'rudy', RUDY],
    ['rudy with a stray letter and odd line ends', 'rudy', '4 3 J\r\n1 2 1.5 \r\r\n2\t3 -2\r3 4 1D-7\x1a'],
    ['rudy from 0', 'rudy', '4 3\n0 1 1.5\n1 2 -2\n2 3 1e-7'],
    ['rudy under a title', 'rudy', `My first graph\n\n${RUDY}`],
    ['UTF-8 with a mark', 'rudy', Buffer.from(`\uFEFF${RUDY}`)],
    ['UTF-16 with a mark', 'rudy', utf16(`\uFEFF${RUDY}`)],
    ['big-endian UTF-16 without one', 'rudy', utf16(RUDY).swap16()],
    ['a list from 1 with comments', 'edges', '# path\n1 2 +1.5 # first\n\n2 3 −2\n3 4 .0000001\n'],
    [
      "networkx's dictionaries",
      'edges',
      "0 1 {'weight': 1.5}\n1 2 {'c': 'red', 'weight': np.float64(-2.0)}\n2 3 {'weight': 1e-07}\n",
    ],
    [
      "NumPy's floats",
      'edges',
      '0.0e+00 1.0e+00 1.500000000000000000e+00\n1.0e+00 2.0e+00 -2.0e+00\n2.0e+00 3.0e+00 9.999999999999999547e-08\n',
    ],
    ["pandas' index", 'edges', ',source,target,weight\n0,0,1,1.5\n1,1,2,-2.0\n2,2,3,1e-07\n'],
    ["R's row names", 'edges', '"from" "to" "weight"\n"1" 1 2 1.5\n"2" 2 3 -2\n"3" 3 4 1e-07\n'],
    ['decimal commas', 'edges', 'sep=;\nKnoten;Nachbar;Gewicht\n0;1;1,500\n1;2;-2,0\n;;\n2;3;1e-07;\n'],
    ['columns in another order', 'edges', 'Weight,Type,Target,Source\n1.5,a b,1,0\n-2,"c, d",2,1\n1e-7,,3,2\n'],
    ['names', 'edges', 'source,target,weight\nNew York,Köln,1.5\nKöln,"Rome, GA",-2\n"Rome, GA",7,1e-7\n'],
    ['COO', 'coo', '# vartype=SPIN\n0 1 1.500000\n1 2 -2.000000\n2 3 0.0000001'],
    ['a symmetric matrix', 'matrix-market', `${banner('coordinate real symmetric')}4 4 3\n2 1 1.5\n3 2 -2\n4 3 1E-7\n`],
    [
      'a general matrix',
      'matrix-market',
      `${banner('coordinate real general')}4 4 6\n1 2 1.5\n2 1 1.5\n2 3 -2\n3 2 -2\n3 4 1E-7\n4 3 1E-7\n`,
    ],
    [
      'an array',
      'matrix-market',
      `${banner('array real symmetric')}4 4\n${[0, 1.5, 0, 0, 0, -2, 0, 0, 1e-7, 0].join('\n')}`,
    ],
    ['a table', 'matrix', '0 1.5 0 0\n0 0 -2 0\n0 0 0 1e-7\n0 0 0 0\n'],
    ['a table with labels', 'matrix', ',a,b,c,d\na,0,1.5,0,0\nb,1.5,0,-2,0\nc,0,-2,0,1e-7\nd,0,0,1e-7,0\n'],
  ])('is read from %s', (_, format, data) => {
    const graph = parseGraph(data);
    expect([graph.format, graph.vertices, graph.fields, edgesOf(graph)]).toEqual([format, 4, undefined, PATH]);
    expect(checkGraph('graph', graph).from).toBe(graph.from);
  });
});

describe('parseGraph', () => {
  test('gives the nearest double of every weight, in a file that outgrows its arrays', () => {
    const texts = Array.from({ length: 9000 }, (_, k) => (Math.sin(k + 1) * 10 ** (k % 9)).toPrecision(1 + (k % 19)));
    const graph = parseGraph(texts.map((text, k) => `${k} ${k + 1} ${text}`).join('\n'));
    expect([...graph.weights]).toEqual(texts.map(Number));
    expect(graph.to.every((end, k) => end === k + 1)).toBe(true);
  });

  test('tells a header from an edge where there are no weights, or asks', () => {
    expect(parseGraph('0 1\n1 2\n2 0\n')).toMatchObject({ format: 'edges', from: Uint32Array.of(0, 1, 2), notes: [] });
    expect(parseGraph('4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4')).toMatchObject({ format: 'rudy', vertices: 4 });
    const either = '4 2\n1 2\n2 3\n';
    expect(() => parseGraph(either)).toThrow(failure('bad-data', /line 1: "4 2" may be an edge.*edges or rudy/));
    expect(['rudy', 'edges'].map((format) => parseGraph(either, { format }).from.length)).toEqual([2, 3]);
  });

  test('says how it numbers a list without a vertex 0, and keeps isolated vertices', () => {
    expect(parseGraph('1 2 1\n2 3 1')).toMatchObject({
      base: 1,
      vertices: 3,
      notes: [expect.stringMatching(/from 1/)],
    });
    const isolated = [expect.stringMatching(/^1 of the 4 vertices/)];
    expect(parseGraph('1 2 1\n2 3 1', { base: 0 })).toMatchObject({ base: 0, vertices: 4, notes: isolated });
    expect(parseGraph('9 1\n1 2 1')).toMatchObject({ vertices: 9, notes: [] });
    expect(parseGraph('(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}').labels).toEqual(['(0, 0)', '(1, 0)', '(0, 1)']);
    expect(parseGraph('b a\na c').labels).toEqual(['b', 'a', 'c']);
  });

  test('reads the diagonal as fields, with what the comments declare', () => {
    const graph = parseGraph('# vartype=BINARY\n# offset=-3\n1 1 2\n1 2 5\n1 1 0.5\n');
    expect(graph).toMatchObject({ vartype: 'binary', offset: -3, base: 0, fields: Float64Array.of(0, 2.5, 0) });
    expect(edgesOf(graph)).toEqual([[1, 2, 5]]);
  });

  test('adds repeated edges, unless all are mirrored', () => {
    const both = '0 1 2\n1 2 3\n1 0 2\n2 1 3\n';
    const read = (text, repeats) => {
      const { weights, symmetric, notes } = parseGraph(text, { repeats });
      return [[...weights], symmetric, notes.length];
    };
    expect(read(both)).toEqual([[2, 3], true, 1]);
    expect(read(both, 'add')).toEqual([[4, 6], false, 0]);
    expect(read(`${both}0 2 1`)).toEqual([[4, 6, 1], false, 1]);
    expect(read(`${both}0 2 1`, 'once')).toEqual([[2, 3, 1], false, 0]);
    expect(read('0 1 2\n0 1 2')).toEqual([[4], false, 1]);
    expect(read('0 1 2\n1 0 3')).toEqual([[5], false, 1]);
    expect(() => read('0 1 2\n1 0 3', 'once')).toThrow(failure('bad-data', /between 1 and 0.*another weight/));
  });

  test.each([
    ['', /no edges/],
    ['4 3\n1 2 1\n2 3 1\n', /line 1: the header promises 3 entries, but 2 follow; the file may be cut/],
    ['3 2\r\n1 2 1\r\n\r\n2 4 1\r\n', /line 4: vertex 4, but .* from 1 to 3/],
    ['3 2\n0 2 1\n2 3 1\n', /line 2: vertex 0/],
    ['0 1 1\n1 2 nan\n', /line 2: the weight must be a finite number; got "nan"/],
    ['0 1 1\n1 2 1e999\n', /line 2: the weight/],
    ['0 1 1\n1 2\n', /line 2: .* 2 fields, but line 1 has 3/],
    ['0 1 1\n1 x 2\n', /line 2: a vertex must be a whole number/],
    ['0 1.5 1\n', /line 1: a vertex/],
    ['-1 1 1\n', /line 1: a vertex/],
    ['0 1 1,234\n', /line 1: the comma in "1,234"/],
    ['0;1;1,5\n1;2;1.234', /line 1: a decimal comma, but line 2/],
    ['0,1,1\n1,2,1,5\n', /line 2: .* 4 fields/],
    ['source,target,cost,time\n0,1,2,3\n', /line 1: the columns .* ambiguous/],
    ["0 1 {'J': 2}\n", /line 1: the weight must be called 'weight'/],
    ['0 1 2 3\n1 2 3\n', /line 2: .* square matrix/],
    ['# vartype=INTEGER\n0 1 1', /line 1: the vartype/],
    ['3 3 2\n2 1 5\n3 2 5', /line 1: .* lost its banner/],
    ['p edge 2 1\ne 1 2', /line 1: this is not a rudy/],
    [`${banner('coordinate complex general')}2 2 0`, /must be real/],
    [`${banner('coordinate real general')}2 3 0`, /line 3: .* square/],
    [`${banner('coordinate real symmetric')}2 2 2\n1 2 1\n2 1 1`, /one triangle/],
    [`${banner('array real general')}2 2\n1\n2\n3`, /cut short/],
    ['0 1 1\n1 2 \0\0', /line 2: a zero byte/],
    [Uint8Array.of(31, 139, 8, 0), /compressed/],
  ])('refuses %j', (data, message) => {
    expect(() => parseGraph(data, { name: 'g.txt' })).toThrow(failure('bad-data', message));
  });

  test('refuses a number beyond its limit before making room for it', () => {
    expect(() => parseGraph('0 1 1\n1 5000000000 1')).toThrow(failure('limit', /line 2: 5000000000 .* 33554432/));
    expect(() => parseGraph('5000000000 1\n1 2 1')).toThrow(failure('limit', /line 1/));
  });
});

describe('checkGraph', () => {
  test('counts the vertices, and folds loops only when asked', () => {
    const given = { from: [0, 2, 2], to: [1, 2, 4], weights: [1, 2, 3], fields: new Float64Array(5).fill(1) };
    expect(checkGraph('graph', given, 'fields')).toEqual({
      vertices: 5,
      from: Uint32Array.of(0, 2),
      to: Uint32Array.of(1, 4),
      weights: Float64Array.of(1, 3),
      fields: Float64Array.of(1, 1, 3, 1, 1),
    });
    expect(given.fields[2]).toBe(1);
    expect(() => checkGraph('graph', given)).toThrow(failure('bad-input', /graph.to\[1\].*belongs in fields/));
  });

  test.each([
    [{ weight: [1] }, /no option "weight"/],
    [{ to: [1, 2] }, /length of graph.to must be 1/],
    [{ to: [-1] }, /graph.to\[0\] must be an integer/],
    [{ vertices: 1 }, /graph.to\[0\] must be an integer from 0 to 0/],
    [{ weights: [NaN] }, /graph.weights\[0\]/],
    [{ weights: ['1'] }, /graph.weights\[0\]/],
    [{ fields: [1] }, /one for each vertex/],
    [{ positions: [1, 2, 3] }, /2 or 4 or 6/],
    [{ from: [], to: [] }, /vertices must be given/],
  ])('refuses %j', (change, message) => {
    expect(() => checkGraph('graph', { from: [0], to: [1], ...change })).toThrow(failure('bad-input', message));
  });
});
