import type { WgslModule } from '../../gpu/link.js';
import type { WordSource } from '../geometry/disorder.js';
import type { StoredSpins } from '../spins/model.js';

/** What a storage needs to know of a model's spins. */
export interface SpinFormat {
  /** The values that a discrete spin can take; 0 for continuous spins. */
  readonly states: number;
  /** The components of the magnetization. A continuous spin has as many. */
  readonly components: number;
  /** Whether the states 0 and 1 stand for −1 and 1 in the energy. Such spins can be packed into bits. */
  readonly twoState?: boolean;
  /** What users see in place of the state 0. The default is 0. */
  readonly lowestValue?: number;
  readonly disorder?: object;
  /** Declares `spins` and its accessors in the plain storage. */
  readonly module: WgslModule;
}

/** Where the spins of all replicas lie in one buffer, which kernels call `spins` and bind at 0. */
export interface Storage {
  /** `packed`: two-state spins, 128 to a cell. `plain`: in rows, a byte or a vector for each site. `graph`: any other lattice. */
  readonly kind: 'packed' | 'plain' | 'graph';
  readonly bytes: number;
  /** The constants that its shaders use. */
  readonly constants: Readonly<Record<string, number | boolean | string>>;
  /** The declaration of `spins`, its accessors and the constants. */
  readonly module: WgslModule;
  /** Declares `lattice_spin` and `lattice_site_spin`, over `lattice_words` and the constants with the prefix `LATTICE_`. */
  readonly drawing: WgslModule;
  /** Replicas that share words form a group. Groups are numbered by beta, and each has `groupWords` words. */
  readonly groups: number;
  readonly groupWords: number;
  /** Groups lie one after another, unless they are interleaved: then they take turns with `unitWords` words each. */
  readonly interleaved?: boolean;
  readonly unitWords?: number;
  readonly replicasPerGroup: number;
  groupOf(replica: number): number;
  /** The value of each site, or its components, from the words of the replica's group. Up is 1 and down is 0. */
  extract(words: Uint32Array, replica: number): Uint8Array | Float32Array;
  /** The inverse of `extract`. */
  insert(words: Uint32Array, replica: number, values: ArrayLike<number>): void;
  /** The whole buffer at the start. `spinsOf` must be asked for the replicas in order. Bits can come straight from `next`. */
  firstWords(spinsOf: (replica: number) => StoredSpins, next: WordSource | undefined): Uint32Array;
}

export interface GridStorage extends Storage {
  /** The buffer that kernels call `bonds`, from a byte for each site that `reversedBonds` gives. */
  arrangeBonds(reversed: Uint8Array): Uint32Array;
}
