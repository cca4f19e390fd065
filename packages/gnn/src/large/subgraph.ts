// Neighbour sampling (Hamilton et al. 2017). Of a node's d neighbours, k are drawn, each with the chance k / d, and
// their entries in the whole graph's operator are multiplied by d / k. So every drawn row is unbiased for the full one.
import type { Csr, Random } from "@graphsure/core";
import { SparseMatrix } from "@graphsure/kernels";
import type { GraphOperators } from "../operators.ts";
import { lazyOperators } from "./parts.ts";

export interface Subgraph {
  /** The whole graph's nodes: the seeds, then those that each hop adds. */
  readonly nodes: Int32Array;
  /** How many of them lie within 0, 1, … hops. */
  readonly reached: readonly number[];
  /** The graph among the nodes within so many hops. Those of its last hop receive nothing. */
  within(hops: number): GraphOperators;
}

/** `neighbours` is the most to draw for a node, at each hop. The seeds are distinct. */
export type Sampler = (seeds: Int32Array, neighbours: readonly number[], random: Random) => Subgraph;

/** The draws of the nodes whose neighbours were drawn, in the subgraph's order. */
interface Draws {
  readonly nodes: Int32Array;
  /** For each node: its neighbours other than itself, those that come before itself, and where its draws start. */
  readonly degrees: number[];
  readonly loopPlaces: number[];
  readonly starts: number[];
  /** For each draw: its place among those neighbours, and its node in the subgraph. */
  readonly places: Int32Array;
  readonly columns: Int32Array;
}

/** The first entry of a row whose column is not below the row's own. */
function diagonalEntry({ offsets, indices }: Csr, row: number): number {
  let [low, high] = [offsets[row], offsets[row + 1]];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

function withRoom(values: Int32Array, length: number): Int32Array {
  if (length <= values.length) return values;
  const larger = new Int32Array(2 * length);
  larger.set(values);
  return larger;
}

/** An operator differs from the adjacency matrix in its values and its loops. A loop is always kept, as it is. */
function drawnRows(whole: Csr, draws: Draws, keepsDegrees: boolean): Csr {
  const { nodes, degrees, loopPlaces, starts, places, columns } = draws;
  const rows = degrees.length;
  const capacity = rows + (keepsDegrees ? degrees.reduce((sum, degree) => sum + degree, 0) : starts[rows]);
  const [offsets, indices, values] = [new Int32Array(rows + 1), new Int32Array(capacity), new Float32Array(capacity)];
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const first = whole.offsets[nodes[row]];
    const degree = degrees[row];
    const loops = whole.offsets[nodes[row] + 1] - first - degree;
    const drawn = starts[row + 1] - starts[row];
    if (loops > 0) {
      indices[count] = row;
      values[count++] = whole.values[first + loopPlaces[row]];
    }
    for (let at = 0; at < drawn; at++) {
      const place = places[starts[row] + at];
      const copies = keepsDegrees ? Math.floor(((at + 1) * degree) / drawn) - Math.floor((at * degree) / drawn) : 1;
      const value = (whole.values[first + place + (place < loopPlaces[row] ? 0 : loops)] * degree) / drawn / copies;
      for (let copy = 0; copy < copies; copy++) {
        indices[count] = columns[starts[row] + at];
        values[count++] = value;
      }
    }
    offsets[row + 1] = count;
  }
  return { rows, columns: nodes.length, offsets, indices, values };
}

/** The first `filled` rows, and empty ones up to a square of this size. */
function corner(matrix: Csr, filled: number, size: number): SparseMatrix {
  const entries = matrix.offsets[filled];
  const offsets = new Int32Array(size + 1).fill(entries);
  offsets.set(matrix.offsets.subarray(0, filled));
  const [indices, values] = [matrix.indices.subarray(0, entries), matrix.values.subarray(0, entries)];
  return new SparseMatrix({ rows: size, columns: size, offsets, indices, values });
}

/**
 * With `keepsDegrees`, the drawn neighbours are repeated until a row is as long as in the whole graph. That is for
 * layers that ignore the values: attention would otherwise overrate a node's loop, and PNA misread its degree.
 */
export function samplerFor(adjacency: Csr, whole: GraphOperators, keepsDegrees: boolean): Sampler {
  const { offsets, indices } = adjacency;
  const localOf = new Int32Array(adjacency.rows).fill(-1);
  const found = new Int32Array(adjacency.rows);
  let [places, columns]: Int32Array[] = [new Int32Array(0), new Int32Array(0)];

  return (seeds, neighbours, random) => {
    const [degrees, loopPlaces, starts, reached]: number[][] = [[], [], [0], [seeds.length]];
    let [count, total] = [seeds.length, 0];
    found.set(seeds);
    for (let at = 0; at < count; at++) localOf[seeds[at]] = at;
    for (const most of neighbours) {
      for (let row = degrees.length, end = count; row < end; row++) {
        const node = found[row];
        const diagonal = diagonalEntry(adjacency, node);
        const loops = Number(diagonal < offsets[node + 1] && indices[diagonal] === node);
        const degree = offsets[node + 1] - offsets[node] - loops;
        const drawn = Math.min(degree, most);
        // Evenly spaced from a random start: no neighbour comes twice, and all have the same chance.
        const start = drawn < degree ? Math.floor(random() * degree) : 0;
        places = withRoom(places, total + drawn);
        columns = withRoom(columns, total + drawn);
        for (let at = 0; at < drawn; at++) {
          const place = Math.floor((start + at * degree) / drawn);
          const entry = offsets[node] + place;
          const neighbour = indices[entry < diagonal ? entry : entry + loops];
          if (localOf[neighbour] < 0) {
            localOf[neighbour] = count;
            found[count++] = neighbour;
          }
          places[total] = place;
          columns[total++] = localOf[neighbour];
        }
        degrees.push(degree);
        loopPlaces.push(diagonal - offsets[node]);
        starts.push(total);
      }
      reached.push(count);
    }
    const nodes = found.slice(0, count);
    for (let at = 0; at < count; at++) localOf[nodes[at]] = -1;
    const draws = {
      nodes,
      degrees,
      loopPlaces,
      starts,
      places: places.slice(0, total),
      columns: columns.slice(0, total),
    };
    const all = lazyOperators(
      count,
      (name) => new SparseMatrix(drawnRows(whole.operator(name).csr, draws, keepsDegrees)),
    );
    return {
      nodes,
      reached,
      within: (hops) =>
        lazyOperators(reached[hops], (name) => corner(all.operator(name).csr, reached[hops - 1] ?? 0, reached[hops])),
    };
  };
}
