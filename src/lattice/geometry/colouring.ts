// Colours a graph so that neighbours differ; all the vertices of one colour can then be updated at once. Trajectories
// depend on every choice made here.
import { type Adjacency, adjacencyOf, degreesOf, type Edges } from './adjacency.js';

export interface Colouring {
  /** The vertices by colour, and within a colour by degree, so that neighbouring threads loop about equally long. */
  order: Uint32Array;
  /** The inverse of `order`: the place of each vertex. */
  places: Uint32Array;
  /** Colour `c` has the places from `bounds[c]` up to `bounds[c + 1]`. A bipartite graph has at most two colours. */
  bounds: Uint32Array;
  bipartite: boolean;
}

const NONE = 0xffffffff;

/** The two sides of a bipartite graph, with the first vertex of each component on side 0. */
function twoColours({ starts, neighbours }: Adjacency): Uint32Array | undefined {
  const colours = new Uint32Array(starts.length - 1).fill(NONE);
  const queue = new Uint32Array(colours.length);
  for (let root = 0, head = 0, tail = 0; root < colours.length; root++) {
    if (colours[root] !== NONE) continue;
    colours[(queue[tail++] = root)] = 0;
    for (; head < tail; head++) {
      const vertex = queue[head];
      for (let entry = starts[vertex]; entry < starts[vertex + 1]; entry++) {
        const other = neighbours[entry];
        if (colours[other] === colours[vertex]) return undefined;
        if (colours[other] === NONE) colours[(queue[tail++] = other)] = 1 - colours[vertex];
      }
    }
  }
  return colours;
}

/** Each vertex in turn takes the lowest colour that no neighbour has (Welsh and Powell 1967). */
function greedyColours({ starts, neighbours }: Adjacency, order: Uint32Array): Uint32Array {
  const colours = new Uint32Array(order.length).fill(NONE);
  const takenNear = new Uint32Array(order.length).fill(NONE);
  for (const vertex of order) {
    for (let entry = starts[vertex]; entry < starts[vertex + 1]; entry++)
      if (colours[neighbours[entry]] !== NONE) takenNear[colours[neighbours[entry]]] = vertex;
    let colour = 0;
    while (takenNear[colour] === vertex) colour++;
    colours[vertex] = colour;
  }
  return colours;
}

const largest = (values: Uint32Array): number => values.reduce((a, b) => Math.max(a, b), 0);

/** A stable counting sort of `vertices` by their `keys`, with the bounds of each key. */
function sortedBy(vertices: Uint32Array, keys: Uint32Array): Pick<Colouring, 'order' | 'bounds'> {
  const bounds = new Uint32Array(largest(keys) + 2);
  for (const key of keys) bounds[key + 1]++;
  for (let key = 1; key < bounds.length; key++) bounds[key] += bounds[key - 1];
  const [order, next] = [new Uint32Array(vertices.length), bounds.slice()];
  for (const vertex of vertices) order[next[keys[vertex]]++] = vertex;
  return { order, bounds };
}

export function colourGraph(graph: Edges): Colouring {
  const [adjacency, degrees] = [adjacencyOf(graph), degreesOf(graph)];
  const [vertices, highest] = [degrees.map((_, vertex) => vertex), largest(degrees)];
  const sides = twoColours(adjacency);
  const falling = degrees.map((degree) => highest - degree);
  const colours = sides ?? greedyColours(adjacency, sortedBy(vertices, falling).order);
  const { order, bounds } = sortedBy(sortedBy(vertices, degrees).order, colours);
  const places = new Uint32Array(graph.vertices);
  order.forEach((vertex, place) => (places[vertex] = place));
  return { order, places, bounds, bipartite: sides !== undefined };
}
