import { expect, test } from 'vitest';
import { parseAddress, withoutCredentials } from '../../src/queue/address.ts';
import { failure } from '../support/errors.js';

test('an address has no default, and its password may come from the environment', () => {
  expect(() => parseAddress(undefined, {})).toThrow(failure('bad-input', /MONTEGPU_REDIS or --redis/));
  expect(parseAddress('rediss://me:a%2Fb@[::1]:7000/2', {})).toEqual({
    shown: '[::1]:7000',
    options: { host: '::1', port: 7000, db: 2, username: 'me', password: 'a/b', tls: {} },
  });
  const environment = { MONTEGPU_REDIS: 'redis://head:7000', MONTEGPU_REDIS_PASSWORD: 'a/b' };
  expect(parseAddress(undefined, environment).options).toMatchObject({ host: 'head', password: 'a/b', tls: undefined });
});

test.each(['redis://me:12/secret@head', 'redis://me:1#secret@head', 'redis://head?password=secret', ':secret@head:1'])(
  '%s is refused, and not repeated',
  (text) => {
    expect(() => parseAddress(text, {})).toThrow(failure('bad-input', /^(?!.*secret)the address of Redis must be/));
    expect(withoutCredentials(`got "${text}"`)).not.toContain('secret');
  },
);

test('an address that a message has cut short loses its password too', () => {
  expect(withoutCredentials('got "redis://:secretsecr...')).not.toContain('secret');
  expect(withoutCredentials('job.yaml, line 3: title "a@b" is wrong')).toBe('job.yaml, line 3: title "a@b" is wrong');
});
