// The record of the points that a run removes.
import { type NestedModel, PointField } from './model.js';
import type { Rounds } from './settings.js';

/** The points of a run in the order of their removal, highest first. The last are those of the final pool. */
export interface RemovedPoints {
  /** What they were ranked by: the energy, with P V for particles, and with the kinetic energy for `hamiltonian`. */
  level: Float32Array;
  /** The expected logarithm of the share of the prior that lies below each. */
  logMass: Float64Array;
  /** The potential energy, of the whole system. */
  energy: Float32Array;
  /** The volume of the cell, for particles. */
  volume?: Float32Array;
  /** For `hamiltonian`: the limit of the kinetic energy. The prior of the momenta is uniform below it. */
  maxKinetic?: number;
  /** For each round: the greatest correlation of clones with their ancestors, in the rank, a coordinate or the volume. */
  correlation: Float32Array;
  /** The coordinates of point 0, of point `every`, of point 2 × `every`, and so on. */
  coordinates: Float32Array;
  every: number;
}

/** A list of floats that grows. */
class Floats {
  values: Float32Array;
  length: number;

  constructor(values: Float32Array = new Float32Array()) {
    this.values = values;
    this.length = values.length;
  }

  /** Adds room for `count` more, and says where it begins. */
  extend(count: number): number {
    const start = this.length;
    if ((this.length += count) > this.values.length) {
      const larger = new Float32Array(2 * this.length);
      larger.set(this.values.subarray(0, start));
      this.values = larger;
    }
    return start;
  }

  get filled(): Float32Array {
    return this.values.subarray(0, this.length);
  }
}

/**
 * The fall of the logarithm of the prior's mass at each removal: one over the points then in the pool. Booking a whole round
 * at its ceiling, as equation 2 of Baldock and others (2017) does, would bias ln Z upward.
 */
function logMasses({ pool, removals }: Rounds, count: number): Float64Array {
  const masses = new Float64Array(count);
  const last = count - pool;
  for (let i = 0, live = pool, mass = 0; i < count; i++, live--) {
    if (i <= last && live === pool - removals) live = pool;
    masses[i] = mass -= 1 / live;
  }
  return masses;
}

export class Removed {
  readonly #model: NestedModel;
  readonly #rounds: Rounds;
  /** Where the level, the energy and any volume are in a row. */
  readonly #fields: number[];
  readonly #columns: Floats[];
  readonly #coordinates: Floats;
  readonly #correlation: Floats;
  every: number;

  constructor(model: NestedModel, rounds: Rounds, every = 1, blocks: Float32Array[] = []) {
    this.#model = model;
    this.#rounds = rounds;
    this.#fields = [PointField.level, PointField.energy, ...(model.volumeAt === undefined ? [] : [model.volumeAt])];
    this.#coordinates = new Floats(blocks[0]);
    this.#correlation = new Floats(blocks[1]);
    this.#columns = this.#fields.map((_, i) => new Floats(blocks[i + 2]));
    this.every = every;
  }

  get count(): number {
    return this.#columns[0].length;
  }

  level(point: number): number {
    return this.#columns[0].values[point];
  }

  get blocks(): Float32Array[] {
    return [this.#coordinates, this.#correlation, ...this.#columns].map(({ filled }) => filled);
  }

  /** Drops every second sample until those of `count` points fit. */
  #thin(count: number): void {
    const { dimensions } = this.#model;
    const coordinates = this.#coordinates;
    for (; Math.ceil(count / this.every) > this.#rounds.maxSamples; this.every *= 2) {
      const kept = Math.ceil(coordinates.length / dimensions / 2);
      for (let i = 1; i < kept; i++)
        coordinates.values.copyWithin(i * dimensions, 2 * i * dimensions, (2 * i + 1) * dimensions);
      coordinates.length = kept * dimensions;
    }
  }

  /** Records points, from the highest down. */
  add(rows: Float32Array): void {
    const { count: before } = this;
    const { dimensions, rowLength, sample } = this.#model;
    const count = rows.length / rowLength;
    this.#columns.forEach((column, i) => {
      const [start, field, { values }] = [column.extend(count), this.#fields[i], column];
      for (let rank = 0; rank < count; rank++) values[start + rank] = rows[rank * rowLength + field];
    });
    if (this.#rounds.maxSamples === 0) return;
    this.#thin(before + count);
    const { every } = this;
    const first = Math.ceil(before / every) * every - before;
    let at = this.#coordinates.extend(Math.max(0, Math.ceil((count - first) / every)) * dimensions);
    const { values } = this.#coordinates;
    for (let rank = first; rank < count; rank += every, at += dimensions) sample(rows, rank * rowLength, values, at);
  }

  noteCorrelation(correlation: number): void {
    const round = this.#correlation.extend(1);
    this.#correlation.values[round] = correlation;
  }

  /** Ends the record with the whole pool. */
  close(pool: Float32Array, maxKinetic: number): RemovedPoints {
    this.add(pool);
    const [coordinates, correlation, level, energy, volume] = this.blocks.map((block) => block.slice());
    return {
      level,
      logMass: logMasses(this.#rounds, this.count),
      energy,
      ...(volume && { volume }),
      ...(maxKinetic > 0 && { maxKinetic }),
      correlation,
      coordinates,
      every: this.every,
    };
  }
}
