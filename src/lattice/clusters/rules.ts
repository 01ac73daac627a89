// The bond strengths that both cluster updates use, as shaders/lattice/clusters/rules.wgsl reads them.
import vectorEmbedding from '../../../shaders/lattice/clusters/vector-embedding.wgsl';
import signEmbedding from '../../../shaders/lattice/fields/embedding.wgsl';
import { writeBuffer } from '../../gpu/buffers.js';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import type { Couplings, Model } from '../models.js';
import type { Context, Plan } from '../update.js';

const Flag = { negativeBond: 1, negativeField: 2, frustrated: 4, lazy: 8 } as const;
const RULE_WORDS = 4;
/** Below this coupling nearly every Wolff cluster is one site. */
const WEAK_BOND = 0.01;

/** For each kind of continuous spin, the module that embeds an Ising model in it. Discrete spins need none. */
const EMBEDDINGS: Partial<Record<Model['kind'], WgslModule>> = { vector: vectorEmbedding, scalar: signEmbedding };

export const isEmbedded = (model: Model): boolean => model.kind in EMBEDDINGS;

/** Why a cluster update alone is not enough, if it is not. */
export const insufficiencyOf =
  (name: string) =>
  ({ model }: Plan): string | undefined =>
    model.kind === 'scalar'
      ? `it changes only the signs of a real field; add another update, as in heat-bath+${name}`
      : undefined;

/** The word for a term of the logarithm of the weight. */
function strengthWord(model: Model, strength: number): number {
  if (isEmbedded(model)) return new Uint32Array(Float32Array.of(2 * strength).buffer)[0];
  const cost = Math.abs(strength) * (model.kind === 'potts' ? 1 : 2);
  return Math.min(Math.round(-Math.expm1(-cost) * 2 ** 32), 0xffffffff);
}

/** The buffer that kernels call `rules`. */
export class Rules {
  readonly buffer: GPUBuffer;
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
    this.buffer = context.allocate('cluster rules', 4 * RULE_WORDS * context.geometry.betas);
  }

  /** What a kernel needs to work on this lattice's spins, given an update's modules for discrete and embedded ones. */
  spinModule(discrete: WgslModule, embedded: WgslModule): WgslModule {
    const { model, retunable, couplings } = this.#context;
    const embedding = EMBEDDINGS[model.kind];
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
