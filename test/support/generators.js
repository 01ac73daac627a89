import { knownAnswers } from '../../src/generators/known-answers.ts';
import { listGenerators, parseGenerator } from '../../src/index.ts';

/** Every registered generator, and every other setting of one that has a known answer. */
export const everyGenerator = [
  ...new Set([...listGenerators().map(({ name }) => name), ...knownAnswers().map(({ generator }) => generator)]),
].map(parseGenerator);

export const draw = (count, next) => Array.from({ length: count }, () => next());
