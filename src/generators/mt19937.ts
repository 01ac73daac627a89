import shader from '../../shaders/generators/mt19937.wgsl';
import { refuse } from '../base/checks.js';
import { f2Jumps } from './f2-linear.js';
import type { RandomGenerator, Twin } from './generator.js';
import { LagTable, ringCells } from './lag-table.js';
import { ANY_WORD, classicValues, drawWords, notAllZero } from './seed.js';
import { irregularSpacing } from './spacing.js';

const WORDS = 624;
const DEGREE = 19937;

/** x[n] from x[n − 624], x[n − 623] and x[n − 227]. */
function twist(oldest: number, second: number, middle: number): number {
  const joined = (oldest & 0x80000000) | (second & 0x7fffffff);
  return middle ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
}

function temper(x: number): number {
  x ^= x >>> 11;
  x ^= (x << 7) & 0x9d2c5680;
  x ^= (x << 15) & 0xefc60000;
  return (x ^ (x >>> 18)) >>> 0;
}

const jumps = /* @__PURE__ */ f2Jumps({
  degree: DEGREE,
  words: WORDS,
  step(state) {
    const word = twist(state[0], state[1], state[WORDS - 227]);
    state.copyWithin(0, 1)[WORDS - 1] = word;
  },
});

function twin(words: Uint32Array): Twin {
  let table = new LagTable(words);
  return {
    next() {
      const word = twist(table.back(624), table.back(623), table.back(227));
      table.push(word);
      return temper(word);
    },
    jump(steps) {
      table = new LagTable(jumps.jump(table.words(), steps));
    },
    clone: () => twin(table.words()),
    words: () => table.cells(),
  };
}

const scramble = (word: number, factor: number): number => Math.imul(word ^ (word >>> 30), factor);

/** The authors' `init_genrand` of 2002. */
function fromWord(seed: number): Uint32Array {
  const x = new Uint32Array(WORDS);
  x[0] = seed;
  for (let i = 1; i < WORDS; i++) x[i] = scramble(x[i - 1], 1812433253) + i;
  return x;
}

/** The authors' `init_by_array`: two passes that go round words 1 to 623, each word mixing in the one before. */
function fromArray(key: number[]): Uint32Array {
  const x = fromWord(19650218);
  for (let turn = 0; turn < 2 * WORDS - 1; turn++) {
    const i = 1 + (turn % (WORDS - 1));
    const j = turn % key.length;
    x[i] =
      turn < WORDS ? (x[i] ^ scramble(x[i - 1], 1664525)) + key[j] + j : (x[i] ^ scramble(x[i - 1], 1566083941)) - i;
    if (i === WORDS - 1) x[0] = x[i];
  }
  x[0] = 0x80000000;
  return x;
}

/** MT19937, the Mersenne Twister of Matsumoto and Nishimura (1998). */
export function mt19937(): RandomGenerator {
  const period = (1n << BigInt(DEGREE)) - 1n;
  return {
    name: 'mt19937',
    facts: {
      title: 'MT19937 (Mersenne Twister)',
      period,
      stateBytes: 2500,
      min: 0,
      max: 0xffffffff,
      standing: 'legacy',
      weaknesses: 'Linear over F2: it fails linear complexity in Crush and BigCrush.',
      reference: 'C++ mt19937, GSL mt19937, NumPy RandomState',
      classicSeed: 'one word (init_genrand), or 2 to 624 (init_by_array)',
    },
    layout: { spacing: irregularSpacing(256, period), span: period, defaultStreams: 4096 },
    engine: {
      module: shader,
      cells: ringCells(WORDS),
      granule: 1,
      loops: 0,
      jump: { kind: 'table', operation: 'xor', order: DEGREE, coefficients: jumps.polynomial },
    },
    seed: (entropy) => twin(drawWords(entropy, WORDS, (words) => notAllZero(words.subarray(1)))),
    classicSeed(values) {
      if (values.length < 1 || values.length > WORDS)
        refuse('the classic seed of mt19937', '1 to 624 integers', values);
      const key = classicValues('mt19937', values, Array(values.length).fill(ANY_WORD));
      return twin(key.length === 1 ? fromWord(key[0]) : fromArray(key));
    },
  };
}
