import integer from '../../shaders/distributions/integer.wgsl';
import normal from '../../shaders/distributions/normal.wgsl';
import sphere from '../../shaders/distributions/sphere.wgsl';
import karney from '../../shaders/exact/karney.wgsl';
import philoxBlock from '../../shaders/generators/philox-block.wgsl';
import type { WgslModule } from '../gpu/link.js';

/** The WGSL that a user's shader may call, beside the streams' own functions. The linker takes only what is used. */
export const catalog = (): WgslModule[] => [philoxBlock, integer, normal, sphere, karney];
