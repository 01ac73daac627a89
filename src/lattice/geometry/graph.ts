/** A graph as arrays. Edge `k` joins the vertices `from[k]` and `to[k]`, which are numbered from 0. */
export interface Graph {
  /** The default is one more than the highest number in an edge. */
  vertices?: number;
  from: ArrayLike<number>;
  to: ArrayLike<number>;
  /** The coupling of each edge. The default is 1. */
  weights?: ArrayLike<number>;
  /** The field at each vertex. The default is 0. */
  fields?: ArrayLike<number>;
  /** For drawing and for wave vectors: one to three coordinates of each vertex in turn. */
  positions?: ArrayLike<number>;
}

/** A graph whose edges have been checked: each joins two different vertices, and has a finite weight. */
export interface CheckedGraph extends Graph {
  vertices: number;
  from: Uint32Array;
  to: Uint32Array;
  weights?: Float64Array;
  fields?: Float64Array;
  positions?: Float32Array;
}
