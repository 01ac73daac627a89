// The Ising form of a problem on the host, in doubles, and the moves by which the host improves what the device finds.
import { adjacencyOf, type Edges } from '../geometry/adjacency.js';
import type { Objective } from './problem.js';

/** A gain below this share of a vertex's couplings may be a rounding error, and taking it could go round in circles. */
const ROUNDING = 1e-13;
const MAX_PASSES = 100;

export class Landscape {
  readonly edges: Edges;
  readonly starts: Uint32Array;
  readonly neighbours: Uint32Array;
  /** For each entry of `neighbours`. The energy is −Σ J sᵢsⱼ − Σ h sᵢ. */
  readonly couplings: Float64Array;
  readonly fields: Float64Array;
  /** The sum of the sizes of each vertex's couplings and field. */
  readonly totals: Float64Array;
  /** Whether flipping all spins changes nothing. */
  readonly isEven: boolean;

  constructor(problem: Objective) {
    const { couplings: ofEdges, fields } = problem.toIsing();
    const { starts, neighbours, ends } = adjacencyOf(problem.graph);
    const couplings = new Float64Array(ends.length);
    const totals = new Float64Array(fields.length);
    for (let i = 0; i < fields.length; i++) {
      let total = 0;
      for (let at = starts[i]; at < starts[i + 1]; at++) total += Math.abs((couplings[at] = ofEdges[ends[at] >>> 1]));
      // A field beyond the couplings only pins its spin. Cut down, it does the same, and leaves the others their digits.
      if (total > 0) fields[i] = Math.sign(fields[i]) * Math.min(Math.abs(fields[i]), 2 * total);
      totals[i] = total + Math.abs(fields[i]);
    }
    const strongest = totals.reduce(
      (most, total, i) => (total > Math.abs(fields[i]) ? Math.max(most, total) : most),
      0,
    );
    for (let i = 0; i < fields.length; i++) {
      if (strongest > 0 && totals[i] > strongest) fields[i] = Math.sign(fields[i]) * (totals[i] = strongest);
    }
    this.edges = problem.graph;
    this.starts = starts;
    this.neighbours = neighbours;
    this.couplings = couplings;
    this.fields = fields;
    this.totals = totals;
    this.isEven = fields.every((field) => field === 0);
  }

  /** Flips single spins while that lowers the energy. Returns whether any did, and what each flip would then cost. */
  descend(spins: Int8Array): { moved: boolean; costs: Float64Array } {
    const { starts, neighbours, couplings, totals } = this;
    const local = this.fields.slice();
    for (let i = 0; i < spins.length; i++) {
      let sum = 0;
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) sum += couplings[at] * spins[neighbours[at]];
      local[i] += sum;
    }
    let passes = 0;
    for (let flipped = true; flipped && passes < MAX_PASSES; passes++) {
      flipped = false;
      for (let i = 0; i < spins.length; i++) {
        if (spins[i] * local[i] >= -ROUNDING * totals[i]) continue;
        const change = 2 * (spins[i] = -spins[i]);
        for (let at = starts[i], end = starts[i + 1]; at < end; at++) local[neighbours[at]] += change * couplings[at];
        flipped = true;
      }
    }
    for (let i = 0; i < spins.length; i++) local[i] *= 2 * spins[i];
    return { moved: passes > 1, costs: local };
  }

  /**
   * Takes the better parts of `other`. The vertices on which two states agree, and those on which they differ, fall into
   * connected clusters, as in Houdayer's move. Each cluster of `spins` is flipped unless that raises the energy.
   */
  combine(spins: Int8Array, other: Int8Array): void {
    const { starts, neighbours, couplings, fields } = this;
    const overlaps = spins.map((spin, i) => spin * other[i]);
    const seen = new Uint8Array(spins.length);
    const cluster = new Uint32Array(spins.length);
    for (let root = 0; root < spins.length; root++) {
      if (seen[root]) continue;
      seen[(cluster[0] = root)] = 1;
      let size = 1;
      let cost = 0;
      for (let head = 0; head < size; head++) {
        const i = cluster[head];
        let outside = fields[i];
        for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
          const j = neighbours[at];
          if (overlaps[j] !== overlaps[i]) outside += couplings[at] * spins[j];
          else if (!seen[j]) seen[(cluster[size++] = j)] = 1;
        }
        cost += spins[i] * outside;
      }
      if (cost <= 0) for (let k = 0; k < size; k++) spins[cluster[k]] *= -1;
    }
  }
}
