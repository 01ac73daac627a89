// The bond strengths that both cluster updates use, as shaders/lattice/clusters/rules.wgsl reads them.
import { type SpecValue, toSpec } from '../../base/spec.js';
import { floatBits } from '../../base/words.js';
import { writeBuffer } from '../../gpu/buffers.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { threshold } from '../local/chances.js';
import type { ClusterRules, Couplings, Plan, SpinModel } from '../spins/model.js';
import type { Context, Update, UpdateMethod } from '../update.js';

const Flag = { negativeBond: 1, negativeField: 2, frustrated: 4, lazy: 8 } as const;
const RULE_WORDS = 4;
/** Below this coupling nearly every Wolff cluster is one site. */
const WEAK_BOND = 0.01;

/** A cluster update of any model that has the rules for one. `update` gets them once they are known to be there. */
export function clusterMethod(
  name: string,
  parameters: Record<string, SpecValue | undefined>,
  update: (plan: Plan, rules: ClusterRules) => Update | string,
  onGraph: UpdateMethod['onGraph'],
): UpdateMethod {
  return {
    name: toSpec(name, parameters),
    clusters: true,
    onGraph,
    on(plan) {
      const { clusters, unsupported = 'the model has no rules for clusters' } = plan.model;
      const made = clusters ? update(plan, clusters) : unsupported;
      return typeof made === 'string' ? made : { ...made, insufficiency: clusters?.insufficiency?.(name) };
    },
  };
}

export const isEmbedded = (model: SpinModel): boolean => model.clusters?.embedding !== undefined;

/** A term of the logarithm of the weight, as shaders read it: the chance of a bond for discrete spins, else twice the term. */
function strengthWord({ clusters: { gap } = {} }: SpinModel, strength: number): number {
  return gap ? threshold(-Math.expm1(-Math.abs(strength) * gap)) : floatBits(2 * strength);
}

/** The buffer that kernels call `rules`. */
export class Rules {
  readonly buffer: GPUBuffer;
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
    this.buffer = context.scope.allocate('cluster rules', 4 * RULE_WORDS * context.geometry.betas);
  }

  /** What a kernel needs to work on this lattice's spins, given an update's modules for discrete and embedded ones. */
  spinModule(discrete: WgslModule, embedded: WgslModule): WgslModule {
    const { model, retunable, couplings } = this.#context;
    const embedding = model.clusters?.embedding;
    const settings = constants({ FIELD: retunable || couplings.some(({ field }) => field !== 0) });
    return embedding ? using(embedded, embedding, settings) : using(discrete, settings);
  }

  /** `clusters` gives the length of a Wolff sweep at each beta. */
  write(couplings: readonly Couplings[], clusters: readonly number[] = []): void {
    const { model, geometry, device } = this.#context;
    const words = couplings.flatMap(({ bond, field }, index) => {
      const frustrated = model.disorder !== undefined || (bond < 0 && !geometry.bipartite);
      const lazy = model.states === 2 && Math.abs(bond) < WEAK_BOND;
      const signs = (bond < 0 ? Flag.negativeBond : 0) | (field < 0 ? Flag.negativeField : 0);
      const flags = signs | (frustrated ? Flag.frustrated : 0) | (lazy ? Flag.lazy : 0);
      return [strengthWord(model, bond), strengthWord(model, field), flags, clusters[index] ?? 0];
    });
    writeBuffer(device, this.buffer, 0, Uint32Array.from(words));
  }
}

/** A number that shaders keep in two words, low word first. */
export const longAt = (words: Uint32Array, at: number): number => words[at] + 2 ** 32 * words[at + 1];
