// Loaded into a real montegpu process with --import. It brings about a real mishap at an exact point of the run, so that no
// test has to win a race. MISHAP says what, and MISHAP_AFTER after which line of the log.
import { writeSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { hurryClock } from './clock.js';

const { MISHAP: mishap, MISHAP_AFTER: after } = process.env;
let strike = () => process.kill(process.pid, mishap);

if (mishap === 'lost-device') {
  const { prototype } = (await import('webgpu')).globals.GPUAdapter;
  const { requestDevice } = prototype;
  prototype.requestDevice = async function (...options) {
    const device = await requestDevice.apply(this, options);
    strike = () => device.destroy();
    return device;
  };
}

if (mishap === 'half-written') {
  const file = await open(process.execPath);
  await file.close();
  strike = () => {
    Object.getPrototypeOf(file).writeFile = function (bytes) {
      writeSync(this.fd, bytes.slice(0, bytes.length / 2));
      process.kill(process.pid, 'SIGKILL');
    };
  };
}

const clock = hurryClock();
let struck = false;
console.error = (line) => {
  writeSync(2, `${line}\n`);
  clock.hear(line);
  if (struck || !new RegExp(after).test(line)) return;
  struck = true;
  strike();
};
