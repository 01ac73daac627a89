import { expectSame } from '../../dist/cli/bench/workload.js';
import { readBuffer } from '../../dist/index.js';
import { createSobol } from '../../dist/integrate/index.js';
import { native } from '../peers.js';

async function scrambledFill(device) {
  const [values, dimension] = [2 ** 24, 32];
  const sobol = await createSobol({ dimension, seed: 1 });
  const buffer = device.createBuffer({ size: 4 * values, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  return {
    items: values,
    run: () => sobol.fill(device, buffer),
    async check() {
      const expected = sobol.points(1000, { first: values / dimension - 1000 });
      const found = await readBuffer(device, buffer, { offset: buffer.size - expected.byteLength });
      expectSame('Sobol fill', new Float32Array(found), expected);
    },
    dispose: () => buffer.destroy(),
  };
}

export default function rows(device) {
  return [
    {
      work: 'Scrambled Sobol fill, 32 dimensions',
      peer: 'GSL Sobol, unscrambled',
      target: 0.8,
      ours: () => scrambledFill(device),
      theirs: () => native('sobol', 'fill'),
    },
  ];
}
