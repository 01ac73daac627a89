// What `submit` and `worker` share: their flags and their connection.
import { Command } from 'commander';
import { parseAddress } from '../../queue/address.js';
import type { Connection } from '../../queue/connection.js';

export interface QueueFlags {
  redis?: string;
  queue: string;
}

export function queueCommand(name: string): Command {
  return new Command(name)
    .option('--redis <address>', 'such as redis://HOST:PORT (default: MONTEGPU_REDIS, which hides a password from ps)')
    .option('--queue <name>', 'which queue on that server', 'tasks');
}

export async function withQueue<T>(
  { redis, queue }: QueueFlags,
  signal: AbortSignal,
  use: (connection: Connection) => Promise<T>,
): Promise<T> {
  const address = parseAddress(redis);
  const { withConnection } = await import('../../queue/connection.js');
  return withConnection({ address, name: queue, signal, log: console.error }, use);
}
