// Spins in rows along x, replica after replica. A discrete spin is a byte, and each row is padded with zeros to whole
// words; an XY spin is a vec2f, and a Heisenberg spin a vec3f with its padding. A real field has an f32 a site.
import drawing from '../../../shaders/lattice/storage/draw-plain.wgsl';
import drawSites from '../../../shaders/lattice/storage/draw-sites.wgsl';
import { constants, using, type WgslModule } from '../../gpu/link.js';
import { type Grid, vec4u } from '../geometry/grid.js';
import type { StoredSpins } from '../spins/model.js';
import type { GridStorage, SpinFormat, Storage } from './storage.js';

/** The constants of both storages; shaders/lattice/storage/sites.wgsl describes them. */
export function shapeConstants(geometry: Grid, model: SpinFormat, replicasPerGroup: number): Storage['constants'] {
  const groupsPerBeta = Math.ceil(geometry.replicasPerBeta / replicasPerGroup);
  return {
    DIMENSION: geometry.dimension,
    SIDES: vec4u(geometry.sides),
    SITES: geometry.sites,
    REPLICAS: geometry.replicas,
    REPLICAS_PER_BETA: geometry.replicasPerBeta,
    REPLICAS_PER_GROUP: replicasPerGroup,
    GROUPS_PER_BETA: groupsPerBeta,
    GROUPS: groupsPerBeta * geometry.betas,
    COLOURS: geometry.bipartite ? 2 : 3,
    TWO_STATE: model.twoState === true,
    STATES: model.states,
    COMPONENTS: model.components,
    DISORDERED: model.disorder !== undefined,
  };
}

export class PlainStorage implements GridStorage {
  readonly kind = 'plain';
  readonly bytes: number;
  readonly constants: Storage['constants'];
  readonly module: WgslModule;
  readonly drawing = using(drawing, drawSites);
  readonly groupWords: number;
  readonly groups: number;
  readonly replicasPerGroup = 1;
  /** The places in a row, padding included. */
  readonly pitch: number;
  /** The rows of one replica. */
  readonly rows: number;
  readonly #width: number;
  /** The numbers in a spin, and in its place. */
  readonly #components: number;
  readonly #stride: number;
  readonly #discrete: boolean;

  constructor(geometry: Grid, model: SpinFormat) {
    const discrete = (this.#discrete = model.states > 0);
    this.#width = geometry.size[0];
    this.#components = discrete ? 1 : model.components;
    this.#stride = this.#components === 3 ? 4 : this.#components;
    this.pitch = discrete ? 4 * Math.ceil(this.#width / 4) : this.#width;
    this.rows = geometry.sites / this.#width;
    this.groups = geometry.replicas;
    this.bytes = this.groups * this.rows * this.pitch * (discrete ? 1 : 4 * this.#stride);
    this.groupWords = this.bytes / this.groups / 4;
    this.constants = { ...shapeConstants(geometry, model, 1), PITCH: this.pitch, ROWS: this.rows };
    this.module = using(model.module, constants(this.constants));
  }

  groupOf(replica: number): number {
    return replica;
  }

  #view({ buffer, byteOffset, length }: Uint32Array): Uint8Array | Float32Array {
    return this.#discrete
      ? new Uint8Array(buffer, byteOffset, 4 * length)
      : new Float32Array(buffer, byteOffset, length);
  }

  #eachNumber(visit: (index: number, at: number) => void): void {
    for (let row = 0, index = 0; row < this.rows; row++) {
      for (let x = 0; x < this.#width; x++) {
        for (let i = 0; i < this.#components; i++) visit(index++, (row * this.pitch + x) * this.#stride + i);
      }
    }
  }

  extract(words: Uint32Array): Uint8Array | Float32Array {
    const stored = this.#view(words);
    const values = new (this.#discrete ? Uint8Array : Float32Array)(this.rows * this.#width * this.#components);
    this.#eachNumber((index, at) => (values[index] = stored[at]));
    return values;
  }

  insert(words: Uint32Array, _: number, values: ArrayLike<number>): void {
    const stored = this.#view(words);
    this.#eachNumber((index, at) => (stored[at] = values[index]));
  }

  firstWords(spinsOf: (replica: number) => StoredSpins): Uint32Array {
    const words = new Uint32Array(this.bytes / 4);
    for (let replica = 0; replica < this.groups; replica++)
      this.insert(
        words.subarray(replica * this.groupWords, (replica + 1) * this.groupWords),
        replica,
        spinsOf(replica),
      );
    return words;
  }

  arrangeBonds(reversed: Uint8Array): Uint32Array {
    const words = new Uint32Array((this.rows * this.pitch) / 4);
    this.insert(words, 0, reversed);
    return words;
  }
}
