// What an annealing keeps of each stop. A family is the descendants of one founder, and a clan is several families.
import type { Census } from './options.js';

/** A clan at one stop. Its sums count each member as 1 over the size of the population. */
export interface Clan {
  /** Of its whole population, less the value at the start. */
  logPartition: number;
  /** Its share of the founders, and of the members. */
  founders: number;
  members: number;
  /** The sum of the squares of its families' shares. */
  squares: number;
  sums: Float64Array;
}

/** The numbers of a clan that come before its columns. */
const HEAD = 3;

export class ClanSums {
  readonly columns: readonly string[];
  /** By stop, population and clan. */
  readonly #rows: Float64Array;
  readonly #census: Census;

  constructor(census: Census, columns: readonly string[], stops: number) {
    this.#census = census;
    this.columns = columns;
    this.#rows = new Float64Array(stops * census.populations * census.clans * (HEAD + columns.length));
  }

  get arrays(): Float64Array[] {
    return [this.#rows];
  }

  #rowAt(stop: number, population: number, clan: number): number {
    const { populations, clans } = this.#census;
    return ((stop * populations + population) * clans + clan) * (HEAD + this.columns.length);
  }

  /** Visits the members of each population in order, with their replicas and the rows of their clans. */
  #eachMember(
    stop: number,
    founders: Uint32Array,
    visit: (replica: number, row: number, member: number) => void,
  ): void {
    const { size, populations, together, clans } = this.#census;
    for (let population = 0; population < populations; population++) {
      let replica = (population - (population % together)) * size + (population % together);
      for (let member = 0; member < size; member++, replica += together)
        visit(replica, this.#rowAt(stop, population, Math.floor((founders[replica] * clans) / size)), member);
    }
  }

  /** Adds the columns of whole measurements, each of which is this `share` of all at the stop. */
  add(stop: number, founders: Uint32Array, values: Float64Array, share: number): void {
    const [{ size, populations }, { length }, rows] = [this.#census, this.columns, this.#rows];
    const weight = share / size;
    for (let start = 0; start < values.length; start += size * populations * length) {
      this.#eachMember(stop, founders, (replica, row) => {
        for (let column = 0, at = start + replica * length; column < length; column++)
          rows[row + HEAD + column] += weight * values[at++];
      });
    }
  }

  /** Notes the families and ln Z, once the measurements of a stop are complete. */
  close(stop: number, founders: Uint32Array, logPartitions: Float64Array): void {
    const [{ together, clans }, rows] = [this.#census, this.#rows];
    let earlier = 0;
    this.#eachMember(stop, founders, (replica, row, member) => {
      // A family stands in a row, and its square is a sum of odd numbers.
      earlier = member > 0 && founders[replica] === founders[replica - together] ? earlier + 1 : 0;
      rows[row + 1]++;
      rows[row + 2] += 2 * earlier + 1;
    });
    logPartitions.forEach((value, population) => {
      for (let clan = 0; clan < clans; clan++) rows[this.#rowAt(stop, population, clan)] = value;
    });
  }

  clan(stop: number, population: number, clan = 0): Clan {
    const { size, clans } = this.#census;
    const at = this.#rowAt(stop, population, clan);
    const [logPartition, members, squares] = this.#rows.subarray(at);
    const founders = Math.ceil(((clan + 1) * size) / clans) - Math.ceil((clan * size) / clans);
    const sums = this.#rows.subarray(at + HEAD, at + HEAD + this.columns.length);
    return { logPartition, founders: founders / size, members: members / size, squares: squares / size ** 2, sums };
  }
}
