import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Placement } from '../../src/generators/placement.ts';
import { parseGenerator } from '../../src/generators/registry.ts';
import { dealShards, showNumbers } from '../../src/jobs/study.ts';
import { failure } from '../support/errors.js';
import { everyGenerator } from '../support/generators.js';
import { SMALL, studyOf } from './support.js';

const scanning = (scan, more) => {
  const rest = Object.entries(SMALL).filter(([key]) => !(key in scan));
  return studyOf({ ...Object.fromEntries(rest), scan, ...more });
};

test('tasks are cases, then the scan in a fixed order of keys, then repeats', () => {
  const more = { cases: [{ label: 'a' }, { label: 'b', sweeps: 7 }], repeats: 2 };
  const { tasks, varied, id } = scanning({ seed: [5, 6], size: ['4x4', '6x6'] }, more);
  const spelt = tasks.map(({ label, settings, repeat }) =>
    [label, settings.sweeps, settings.size[0], settings.seed, repeat].join(),
  );
  expect(spelt.slice(0, 5)).toEqual(['a,100,4,5,1', 'a,100,4,5,2', 'a,100,4,6,1', 'a,100,4,6,2', 'a,100,6,5,1']);
  expect(spelt.slice(15)).toEqual(['b,7,6,6,2']);
  expect(varied).toEqual(['size', 'warmup', 'sweeps', 'seed']);
  expect(scanning({ size: ['4x4', '6x6'], seed: [5, 6] }, more).id).toBe(id);
});

test('the id follows what fixes the numbers, and nothing else', () => {
  const { id } = studyOf(SMALL);
  const same = { title: 'A', model: 'ising:field=0', generator: 'philox', warmup: 10, cases: [{ label: 'b' }] };
  expect(studyOf({ ...SMALL, ...same }).id).toBe(id);
  const changes = [{ seed: 2 }, { beta: 0.5 }, { warmup: 11 }, { series: true }, { start: 'cold' }, { repeats: 2 }];
  expect(new Set([id, ...changes.map((change) => studyOf({ ...SMALL, ...change }).id)]).size).toBe(7);
});

/** The part of the cycle that each stream may use, as the task that owns it sees it. */
function stretchesOf({ settings, firstStream, streams }) {
  const generator = parseGenerator(settings.generator);
  const placement = new Placement({ generator, seed: settings.seed, firstStream, streams });
  return Array.from({ length: streams }, (_, i) => {
    const bits = [...(firstStream + i).toString(2)].reverse();
    const start = bits.reduce((sum, bit, place) => (bit === '1' ? sum + placement.stride(place) : sum), 0n);
    return { start, end: start + placement.length };
  });
}

function overlaps(tasks) {
  const sorted = tasks.flatMap(stretchesOf).sort((a, b) => (a.start < b.start ? -1 : 1));
  return sorted.some(({ start }, i) => i > 0 && start < sorted[i - 1].end);
}

const names = everyGenerator
  .filter(({ engine, layout }) => engine.jump.kind !== 'none' && !layout.leapfrogLength)
  .map(({ name }) => name);

test.each(names)('no stream of %s can reach one of another task', (generator) => {
  // The first task has a single stream, which on its own would be given the whole period.
  const cases = [{ size: [2], update: 'sequential' }, {}, { size: '6x6', replicas: 3 }];
  const { tasks } = studyOf({ ...SMALL, generator, cases });
  expect(tasks[0].streams).toBe(1);
  expect(overlaps(tasks)).toBe(false);
  const fromZero = tasks.map((task) => ({ ...task, firstStream: task.firstStream - tasks[0].firstStream }));
  expect(overlaps(fromZero)).toBe(true);
});

test('a study that a generator has no room for is refused', () => {
  const job = { ...SMALL, generator: 'ggl', size: '256x256', repeats: 20_000 };
  expect(() => studyOf(job)).toThrow(failure('stream-overlap', /its tasks need \d+ streams: .*ggl has room for/));
});

test.each(['double-shuffle', 'ggl:leapfrog=2'])('so is one with more tasks than %s has streams', (generator) => {
  expect(() => studyOf({ ...SMALL, generator, repeats: 3 })).toThrow(/cannot jump|would overlap/);
});

test('several seeds are refused unless they are keys of a counter', () => {
  expect(scanning({ seed: { from: 1, to: 3 } }, { generator: 'threefry' }).tasks).toHaveLength(3);
  expect(() => scanning({ seed: [1, 2, 3] }, { generator: 'mt19937' })).toThrow(
    failure('stream-overlap', /"repeats: 3"/),
  );
});

test('shards hold every task once, and differ in work by no more than one task', () => {
  const sweeps = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(sweeps, fc.integer({ min: 1, max: 12 }), (list, count) => {
      const study = scanning({ sweeps: list });
      const shards = dealShards(study, count);
      expect(shards.flat().sort((a, b) => a.task - b.task)).toEqual(study.tasks);
      const loads = shards.map((shard) => shard.reduce((sum, { work }) => sum + work, 0));
      expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(
        Math.max(...study.tasks.map(({ work }) => work)),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('runs of numbers are shown as ranges', () => {
  expect(showNumbers([1, 2, 3, 5, 7, 8])).toBe('1-3, 5, 7-8');
});
