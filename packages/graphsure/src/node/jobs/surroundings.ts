// The part of a graph on which some rows' outputs depend. Nodes and entries keep their order, so that every sum is
// taken as on the whole graph, and gives the same bits.
import { type Csr, CsrBuilder, type GraphInputs, type Level, stackRanges } from "@graphsure/core";

export type Range = readonly [first: number, end: number];

export interface Surroundings {
  readonly inputs: GraphInputs;
  /** Where the wanted rows lie among those of `inputs`. */
  readonly range: Range;
}

/** The nodes whose messages reach a seed within so many hops, ascending. */
function within({ rows, offsets, indices }: Csr, seeds: Iterable<number>, hops: number): Int32Array {
  const [isFound, found] = [new Uint8Array(rows), new Int32Array(rows)];
  let count = 0;
  const add = (node: number): void => {
    if (!isFound[node]) found[count++] = node;
    isFound[node] = 1;
  };
  for (const seed of seeds) add(seed);
  for (let hop = 0, at = 0; hop < hops && at < count; hop++)
    for (const end = count; at < end; at++)
      for (let entry = offsets[found[at]]; entry < offsets[found[at] + 1]; entry++) add(indices[entry]);
  return found.slice(0, count).sort();
}

function induced({ offsets, indices, values }: Csr, nodes: Int32Array, placeOf: Int32Array): Csr {
  const entries = nodes.reduce((sum, node) => sum + offsets[node + 1] - offsets[node], 0);
  const builder = new CsrBuilder(nodes.length, nodes.length, entries);
  for (const node of nodes) {
    for (let entry = offsets[node]; entry < offsets[node + 1]; entry++)
      if (placeOf[indices[entry]] >= 0) builder.add(placeOf[indices[entry]], values[entry]);
    builder.endRow();
  }
  return builder.finish();
}

function ofGraphs(inputs: GraphInputs, [first, end]: Range): Surroundings {
  const { starts, adjacency, features } = inputs;
  const nodes = [[starts[first], starts[end]] as const];
  const own = {
    starts: starts.slice(first, end + 1).map((start) => start - starts[first]),
    adjacency: stackRanges(adjacency, nodes, true),
    features: stackRanges(features, nodes),
  };
  return { inputs: { ...inputs, ...own }, range: [0, end - first] };
}

/** `hops` is how far the network's messages go. */
export function surroundingsOf(level: Level, inputs: GraphInputs, range: Range, hops: number): Surroundings {
  if (level === "graph") return ofGraphs(inputs, range);
  const [{ graph, adjacency, features, edgeFeatures }, [first, end]] = [inputs, range];
  const ends = [graph.sources, graph.targets].map((all) =>
    level === "edge" ? all.subarray(first, end) : all.subarray(0, 0),
  );
  const seeds =
    level === "edge" ? [...ends[0], ...ends[1]] : Array.from({ length: end - first }, (_, at) => first + at);
  // One hop more gives the farthest senders their true degrees.
  const nodes = within(adjacency, seeds, hops + 1);
  const placeOf = new Int32Array(adjacency.rows).fill(-1);
  for (const [place, node] of nodes.entries()) placeOf[node] = place;
  const [sources, targets] = ends.map((own) => own.map((node) => placeOf[node]));
  const start = level === "edge" ? 0 : placeOf[first];
  return {
    inputs: {
      ...inputs,
      graph: {
        nodeCount: nodes.length,
        sources,
        targets,
        directed: graph.directed !== false,
        nodeAttributes: new Map(),
      },
      starts: Int32Array.of(0, nodes.length),
      adjacency: induced(adjacency, nodes, placeOf),
      features: stackRanges(
        features,
        Array.from(nodes, (node) => [node, node + 1] as const),
      ),
      edgeFeatures: level === "edge" ? edgeFeatures && stackRanges(edgeFeatures, [range]) : undefined,
    },
    range: [start, start + end - first],
  };
}
