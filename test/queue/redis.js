import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { startProgram } from '../jobs/support.js';
import { scratchFolder } from '../support/cli.js';

/** With characters that an address has to encode. */
export const PASSWORD = 'hush/hush@sesame';

function freePort() {
  const server = createServer();
  return new Promise((resolve) =>
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    }),
  );
}

/** Starts a redis-server of the test's own, on loopback. Unless it is `durable`, a restart loses all its data. */
export async function startRedis({ durable = false } = {}) {
  const port = await freePort();
  const settings = { port, bind: '127.0.0.1', requirepass: PASSWORD, dir: scratchFolder(), save: '' };
  if (durable) Object.assign(settings, { appendonly: 'yes', appendfsync: 'always' });
  const words = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let server;
  const start = (...more) =>
    (server = startProgram('redis-server', [...words, ...more])).said(/Ready to accept connections/);
  await start();
  return {
    port,
    address: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
    start,
    kill: () => server.kill(),
    client() {
      const client = new Redis({ host: '127.0.0.1', port, password: PASSWORD, maxRetriesPerRequest: null });
      onTestFinished(() => client.disconnect());
      return client.on('error', () => {});
    },
  };
}
