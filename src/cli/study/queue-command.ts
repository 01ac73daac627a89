// What `submit` and `worker` share: their flags, and never printing a password.
import { Command, type ErrorOptions } from 'commander';
import { parseAddress, withoutCredentials } from '../../queue/address.js';
import type { Connection } from '../../queue/connection.js';

export interface QueueFlags {
  redis?: string;
  queue: string;
}

/** An address that was typed in the wrong place would come back in the complaint about it. */
export class QueueCommand extends Command {
  constructor(name: string) {
    super(name);
    this.option(
      '--redis <address>',
      'such as redis://HOST:PORT (default: MONTEGPU_REDIS, which hides a password from ps)',
    );
    this.option('--queue <name>', 'which queue on that server', 'tasks');
  }

  override error(message: string, options?: ErrorOptions): never {
    return super.error(withoutCredentials(message), options);
  }

  override action(action: Parameters<Command['action']>[0]): this {
    return super.action(async (...words) => {
      try {
        await action.apply(this, words);
      } catch (error) {
        if (error instanceof Error && withoutCredentials(error.message) !== error.message)
          error.message = withoutCredentials(error.message);
        throw error;
      }
    });
  }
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
