import shader from '../../shaders/generators/xor128.wgsl';
import jumpShader from '../../shaders/generators/f2-jump.wgsl';
import { refuse } from '../base/checks.js';
import { f2Jumps } from './f2-linear.js';
import type { RandomGenerator, Twin } from './generator.js';
import { ANY_WORD, classicValues, drawWords, notAllZero } from './seed.js';
import { irregularSpacing } from './spacing.js';

function step(x: Uint32Array): void {
  const t = x[0] ^ (x[0] << 11);
  x[0] = x[1];
  x[1] = x[2];
  x[2] = x[3];
  x[3] ^= (x[3] >>> 19) ^ t ^ (t >>> 8);
}

const jumps = /* @__PURE__ */ f2Jumps({ degree: 128, words: 4, step });

function twin(state: Uint32Array): Twin {
  return {
    next: () => (step(state), state[3]),
    jump: (steps) => state.set(jumps.jump(state, steps)),
    clone: () => twin(state.slice()),
    words: () => state,
  };
}

/** XOR128, the xorshift generator of Marsaglia (2003). */
export function xor128(): RandomGenerator {
  const period = (1n << 128n) - 1n;
  return {
    name: 'xor128',
    facts: {
      title: 'XOR128',
      period,
      stateBytes: 16,
      min: 0,
      max: 0xffffffff,
      standing: 'legacy',
      weaknesses: 'Linear over F2 with few terms: it fails matrix rank and linear complexity, and SmallCrush.',
      reference: "Marsaglia's xor128",
      classicSeed: 'the four state words x, y, z, w, not all zero',
    },
    layout: { spacing: irregularSpacing(80, period), span: period, defaultStreams: 65_536 },
    engine: {
      module: shader,
      cells: 1,
      granule: 1,
      loops: 0,
      jump: { kind: 'register', module: jumpShader, coefficients: jumps.polynomial },
    },
    seed: (entropy) => twin(drawWords(entropy, 4, notAllZero)),
    classicSeed(values) {
      const words = classicValues('xor128', values, [ANY_WORD, ANY_WORD, ANY_WORD, ANY_WORD]);
      if (!notAllZero(words))
        refuse('the classic seed of xor128', 'four integers from 0 to 4294967295, not all zero', values);
      return twin(Uint32Array.from(words));
    },
  };
}
