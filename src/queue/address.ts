// Where Redis is. The password is kept out of everything that can be printed.
import { MonteGpuError } from '../base/errors.js';

export interface Address {
  /** The host and port, for messages. */
  shown: string;
  options: { host: string; port: number; db: number; username?: string; password?: string; tls?: object };
}

/** Blanks any address in a message, such as one that was typed in the wrong place, or that a message has cut short. */
export function withoutCredentials(message: string): string {
  return message.replace(/\b(rediss?:\/+)(.*@)?[^\s'"]*/gi, '$1***').replace(/:\S+@/g, ':***@');
}

/** There is no default, so that no task goes to a server that was not meant. */
export function parseAddress(flag: string | undefined, environment = process.env): Address {
  const text = flag ?? environment.MONTEGPU_REDIS;
  if (!text) throw new MonteGpuError('bad-input', 'say where Redis is, with MONTEGPU_REDIS or --redis');
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    // An unescaped / ? or # in a password moves the rest of it to these parts.
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname) || search || hash) throw new Error();
    const host = hostname.replace(/^\[|\]$/g, '');
    const options = {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || environment.MONTEGPU_REDIS_PASSWORD || undefined,
      tls: protocol === 'rediss:' ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host } : undefined,
    };
    return { shown: `${hostname}:${options.port}`, options };
  } catch {
    const advice = 'percent-encode the password, or put it in MONTEGPU_REDIS_PASSWORD';
    throw new MonteGpuError(
      'bad-input',
      `the address of Redis must be redis[s]://[CREDENTIALS@]HOST:PORT[/DB]; ${advice}`,
    );
  }
}
