import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const shaders = fileURLToPath(new URL('../shaders', import.meta.url));

/**
 * Vite plugin that imports a `.wgsl` file as a `WgslModule` (src/gpu/link.ts).
 * A line `// @needs ./other.wgsl` becomes an import, so that bundlers keep only the shaders in use; `// @fallback` marks
 * a file whose declarations give way to others of the same name. Comments and indentation are dropped, lines are kept.
 */
export function wgsl() {
  return {
    name: 'wgsl',
    transform(source, id) {
      if (!id.endsWith('.wgsl')) return undefined;
      const needs = [...source.matchAll(/^\/\/ @needs (\S+)/gm)].map((match) => match[1]);
      const fields = {
        name: relative(shaders, id).replaceAll('\\', '/'),
        code: source.replace(/[ \t]*\/\/.*|^[ \t]+|\r/gm, ''),
        ...(/^\/\/ @fallback/m.test(source) && { fallback: true }),
      };
      const imports = needs.map((path, i) => `import need${i} from ${JSON.stringify(path)};\n`).join('');
      const list = needs.map((_, i) => `need${i}`).join(', ');
      return {
        code: `${imports}export default ${JSON.stringify(fields).slice(0, -1)}, needs: [${list}] };`,
        map: null,
      };
    },
  };
}
