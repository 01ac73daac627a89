import type { WgslModule } from '../../gpu/link.js';

/** Where the spins of all replicas lie in one buffer, which kernels call `spins` and bind at 0. */
export interface Storage {
  /** `packed`: two-state spins, 128 to a cell. `plain`: in rows, a byte or a vector for each site. */
  readonly kind: 'packed' | 'plain';
  readonly bytes: number;
  /** The constants that its shaders use. */
  readonly constants: Readonly<Record<string, number | boolean | string>>;
  /** The declaration of `spins`, its accessors and the constants. */
  readonly module: WgslModule;
  /** Declares `lattice_spin`, over `lattice_words` and the constants with the prefix `LATTICE_`. */
  readonly drawing: WgslModule;
  /** Replicas that share words form a group. Groups lie one after another, by beta, and are all the same size. */
  readonly groups: number;
  readonly replicasPerGroup: number;
  groupOf(replica: number): number;
  /** The value of each site, or its components, from the words of the replica's group. Up is 1 and down is 0. */
  extract(words: Uint32Array, replica: number): Uint8Array | Float32Array;
  /** The inverse of `extract`. */
  insert(words: Uint32Array, replica: number, values: ArrayLike<number>): void;
  /** The buffer that kernels call `bonds`, from a byte for each site that `reversedBonds` gives. */
  arrangeBonds(reversed: Uint8Array): Uint32Array;
}
