import bridge from '../../shaders/distributions/bridge.wgsl';
import counts from '../../shaders/distributions/counts.wgsl';
import custom from '../../shaders/distributions/custom.wgsl';
import families from '../../shaders/distributions/families.wgsl';
import normalForms from '../../shaders/distributions/normal-forms.wgsl';
import pool from '../../shaders/distributions/pool.wgsl';
import range from '../../shaders/distributions/range.wgsl';
import sobol from '../../shaders/distributions/sobol.wgsl';
import tables from '../../shaders/distributions/tables.wgsl';
import uniform64 from '../../shaders/distributions/uniform64.wgsl';
import karney from '../../shaders/exact/karney.wgsl';
import philoxBlock from '../../shaders/generators/philox-block.wgsl';
import type { WgslModule } from '../gpu/link.js';

/**
 * The WGSL that a user's shader may call, with all that it needs, beside the streams' own functions. The linker takes only
 * what is used.
 */
export const catalog = (): WgslModule[] => [
  philoxBlock,
  uniform64,
  range,
  normalForms,
  pool,
  counts,
  tables,
  families,
  custom,
  sobol,
  bridge,
  karney,
];
