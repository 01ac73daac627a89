import { expect, test } from 'vitest';
import { catalog } from '../../src/distributions/catalog.ts';
import { offered } from '../../src/gpu/link.ts';
import { openRng } from '../support/device.js';
import { everyGenerator } from '../support/generators.js';

test.each(everyGenerator)("every name that $name can bring to a user's shader has the prefix", async (generator) => {
  const rng = await openRng({ generator, streams: 1 });
  const names = [...offered([...rng.state.memory.modules(), ...catalog()]).keys()];
  expect(names).toContain('rng_load');
  expect(names.filter((name) => !/^(rng_|Rng|RNG_)/.test(name))).toEqual([]);
});
