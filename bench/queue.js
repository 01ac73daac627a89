// What one task costs beside its simulation, for docs/many-machines.md. Needs redis-server, which it starts on loopback.
// Two studies of tiny tasks are run, and their difference is divided by the difference in tasks, so start-up drops out.
import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Redis } from 'ioredis';
import { root, setUp } from '../scripts/setup.js';

const [FEW, MANY] = [10, 210];
const REPORT_CPU = `data:text/javascript,process.on('exit', () => console.log(JSON.stringify(process.cpuUsage())))`;

setUp();
const cwd = mkdtempSync(join(tmpdir(), 'montegpu-'));
const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
await once(probe.close(), 'close');
const password = randomUUID();
const server = spawn('redis-server', ['--port', port, '--bind', '127.0.0.1', '--requirepass', password, '--save', ''], {
  cwd,
});
await new Promise((resolve, reject) => {
  server.on('error', reject).on('exit', () => reject(new Error('redis-server ended')));
  server.stdout.on('data', (data) => /Ready to accept/.test(data) && resolve());
});
const address = `redis://:${password}@127.0.0.1:${port}`;
const redis = new Redis(address);

/** The milliseconds of CPU time that a command takes. */
async function cpuOf(line) {
  const words = ['--import', REPORT_CPU, join(root, 'dist/cli/main.js'), ...line.split(' ')];
  const { stdout } = await promisify(execFile)(process.execPath, words, {
    cwd,
    env: { ...process.env, MONTEGPU_REDIS: address },
  });
  const { user, system } = JSON.parse(stdout.trim().split('\n').at(-1));
  return (user + system) / 1000;
}

async function redisCpu() {
  const info = await redis.info('cpu');
  return (
    1000 * ['sys', 'user'].reduce((sum, part) => sum + Number(new RegExp(`used_cpu_${part}:(.*)`).exec(info)[1]), 0)
  );
}

async function costsOf(repeats) {
  writeFileSync(
    join(cwd, 'job.json'),
    JSON.stringify({ model: 'ising', size: '4x4', beta: 0.4, sweeps: 8, seed: 1, repeats }),
  );
  const before = await redisCpu();
  const sending = await cpuOf(`submit job.json --out ${repeats} --no-wait`);
  const worker = await cpuOf('worker --until-empty');
  const submit = sending + (await cpuOf(`submit job.json --out ${repeats}`));
  return { worker, submit, Redis: (await redisCpu()) - before };
}

try {
  const [few, many] = [await costsOf(FEW), await costsOf(MANY)];
  for (const name of Object.keys(few))
    console.log(`${name}: ${((many[name] - few[name]) / (MANY - FEW)).toPrecision(2)} ms of CPU time a task`);
  console.log(`a result: ${statSync(join(cwd, `${FEW}/tasks/1.result`)).size} bytes`);
} finally {
  redis.disconnect();
  server.kill();
  rmSync(cwd, { recursive: true });
}
