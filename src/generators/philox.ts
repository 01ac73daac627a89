import shader from '../../shaders/generators/philox.wgsl';
import { multiplyHigh } from '../math/modular.js';
import { type BlockFunction, counterBasedGenerator } from './counter-based.js';
import type { RandomGenerator } from './generator.js';

const MULTIPLIERS = [0xd2511f53, 0xcd9e8d57];
const KEY_STEPS = [0x9e3779b9, 0xbb67ae85];

const block: BlockFunction = (counter, key, out) => {
  let x = counter[0];
  let y = counter[1];
  let z = counter[2];
  let w = counter[3];
  for (let round = 0; round < 10; round++) {
    const nextX = (multiplyHigh(z, MULTIPLIERS[1]) ^ y ^ (key[0] + round * KEY_STEPS[0])) >>> 0;
    const nextZ = (multiplyHigh(x, MULTIPLIERS[0]) ^ w ^ (key[1] + round * KEY_STEPS[1])) >>> 0;
    y = Math.imul(z, MULTIPLIERS[1]);
    w = Math.imul(x, MULTIPLIERS[0]);
    x = nextX;
    z = nextZ;
  }
  out[0] = x;
  out[1] = y;
  out[2] = z;
  out[3] = w;
};

/** Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011), the default generator. */
export function philox(): RandomGenerator {
  return counterBasedGenerator({
    name: 'philox',
    facts: {
      title: 'Philox4x32-10',
      standing: 'sound',
      weaknesses: 'None known.',
      reference: 'Random123 philox4x32',
      classicSeed: 'the two key words; the counter starts at 0',
    },
    keyWords: 2,
    block,
    module: shader,
  });
}
