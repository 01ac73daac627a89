import { readFileSync } from 'node:fs';

const { name, exports } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** The modules that package.json exports. Those in the folders that may use Node are not for browsers. */
export const entryPoints = Object.entries(exports)
  .filter(([, target]) => target.types)
  .map(([path, target]) => ({
    specifier: name + path.slice(1),
    source: target.default.replace('./dist/', 'src/').replace(/js$/, 'ts'),
    browser: !/^\.\/dist\/(node|queue|cli)\//.test(target.default),
  }));
