// The models by name. Each key is a name followed by the parameters that `--help` shows.
import { refuse } from '../../base/checks.js';
import { fromSpec, type Registry } from '../../base/spec.js';
import { blumeCapel } from './blume-capel.js';
import { clock } from './clock.js';
import { dipolar } from './long-range.js';
import type { Model } from './model.js';
import { discreteModel } from './own-discrete.js';
import { vectorModel } from './own-vector.js';
import { potts } from './potts.js';
import { gaussian, phi4 } from './real-field.js';
import { ising, latticeGas } from './two-state.js';
import { heisenberg, nVector, xy } from './vectors.js';
import { xxz } from './xxz.js';

const MODELS: Registry<Model> = {
  'ising:field=0,coupling=1,disorder=0,sample=0': ising,
  'lattice-gas:activity=A': latticeGas,
  'potts:q=3,field=0': potts,
  'blume-capel:anisotropy=0,field=0': blumeCapel,
  'clock:q=6,field=0': clock,
  'xy:field=0': xy,
  'heisenberg:field=0': heisenberg,
  'xxz:delta=1,anisotropy=0,field=0': xxz,
  'n-vector:n=4,field=0': nVector,
  'gaussian:mass2=0.1,field=0': gaussian,
  'phi4:mass2=M,lambda=L,field=0': phi4,
  'dipolar:field=0': dipolar,
  'discrete:pairs=A/B/B/C,sites=D/E,values=F/G,field=0': discreteModel,
  'vector:components=3,field=0': vectorModel,
};

export const modelUsage = (): string => Object.keys(MODELS).join(', ');

/** The model that a name such as `ising` or `potts:q=4` stands for. */
export function parseModel(name: string): Model {
  if (/^long-range\b/.test(name))
    refuse('model', 'given as longRange({ coupling }), since a name does not hold the couplings', name);
  const factories = Object.entries(MODELS).map(([usage, factory]) => [usage.split(':')[0], factory]);
  return fromSpec('model', Object.fromEntries(factories), name);
}
