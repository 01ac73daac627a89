import temporaryArray from '../../../shaders/cli/ranlux-array.wgsl';
import globalBuffer from '../../../shaders/cli/ranlux-global.wgsl';
import type { RandomGenerator } from '../../generators/generator.js';
import { ranlux, ranluxPlanar } from '../../generators/ranlux.js';
import type { WgslModule } from '../../gpu/link.js';

/**
 * The three ways to run RANLUX that Demchik (2011) compares in his Table 3. The first two give James's sequence and
 * exist only to be timed: they replace the engine in fills of whole tiles.
 */
export function ranluxSchemes(level: number): Record<string, RandomGenerator> {
  const james = ranlux({ level });
  const { engine } = james;
  const indexed = (bulk: WgslModule): RandomGenerator => ({
    ...james,
    engine: { ...engine, module: { ...engine.module, fallback: true }, bulk, loops: engine.loops + 4 },
  });
  return {
    'global buffer': indexed(globalBuffer),
    'temporary array': indexed(temporaryArray),
    planar: ranluxPlanar({ level }),
  };
}
