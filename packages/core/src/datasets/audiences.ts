// The audience of Twitch streamers and of Wikipedia articles (Rozemberczki, Allen and Sarkar 2021).
import { CsrBuilder } from "../graph/csr.ts";
import type { ArrayGraph, Column } from "../graph/types.ts";
import type { NamedBytes } from "../read/options.ts";
import { nodeNumbers, notAsPublished, numbers, parseJson, readNumberColumns } from "./parts.ts";
import type { Dataset, Materials } from "./types.ts";

interface Layout {
  readonly features: string;
  readonly width: number;
  /** Each table's file, and its two columns. */
  readonly edges: readonly [file: string, source: string, target: string];
  readonly counts: readonly [file: string, node: string, count: string];
  readonly directed: boolean;
  readonly target: string;
  logarithm(count: number): number;
}

/** The file lists each node's features by number, some of them twice. */
function binaryFeatures(file: NamedBytes, nodeCount: number, width: number): Column {
  const lists = parseJson<Record<number, unknown> | null>(file);
  const rows = Array.from({ length: nodeCount }, (_, node) => {
    const list = lists?.[node];
    if (Array.isArray(list) && list.every((at) => Number.isInteger(at) && at >= 0 && at < width))
      return Int32Array.from(new Set(list)).sort();
    throw notAsPublished(file.name, `node ${node} has no list of features below ${width}`);
  });
  const builder = new CsrBuilder(
    nodeCount,
    width,
    rows.reduce((sum, row) => sum + row.length, 0),
  );
  for (const row of rows) {
    for (const feature of row) builder.add(feature, 1);
    builder.endRow();
  }
  return { type: "vector", matrix: builder.finish() };
}

async function audienceGraph(layout: Layout, { open }: Materials): Promise<ArrayGraph> {
  const [countFile, edgeFile] = [await open(layout.counts[0]), await open(layout.edges[0])];
  const [nodes, counts] = await readNumberColumns(countFile, layout.counts.slice(1));
  const nodeCount = nodes.length;
  const values = new Float64Array(nodeCount).fill(Number.NaN);
  for (const [row, node] of nodeNumbers(countFile.name, nodes, nodeCount).entries())
    values[node] = layout.logarithm(counts[row]);
  const [sources, targets] = (await readNumberColumns(edgeFile, layout.edges.slice(1))).map((ends) =>
    nodeNumbers(edgeFile.name, ends, nodeCount),
  );
  return {
    nodeCount,
    sources,
    targets,
    directed: layout.directed,
    nodeAttributes: new Map([
      ["features", binaryFeatures(await open(layout.features), nodeCount, layout.width)],
      [layout.target, numbers(values)],
    ]),
    roles: { target: layout.target, level: "node", task: "regression", metric: "r2" },
  };
}

function audienceSet(name: string, description: string, layout: Layout): Dataset {
  return {
    name,
    description,
    level: "node",
    credit: "Rozemberczki, Allen and Sarkar 2021",
    licence: "GPL-3.0 (the authors' repository)",
    restricted: true,
    build: (materials) => audienceGraph(layout, materials),
  };
}

function wikipediaSet(topic: string, width: number): Dataset {
  const stem = `regression/wikipedia-${topic}/${topic}`;
  return audienceSet(`wikipedia-${topic}`, `Monthly traffic of Wikipedia articles on ${topic}s`, {
    features: `${stem}.json`,
    width,
    edges: [`${stem}_edges.csv`, "id1", "id2"],
    counts: [`${stem}_target.csv`, "id", "target"],
    directed: true,
    target: "log_traffic",
    logarithm: Math.log,
  });
}

const TWITCH = "regression/twitch-ptbr/musae_PTBR";

export const AUDIENCE_SETS: readonly Dataset[] = [
  audienceSet("twitch-ptbr", "Views of Portuguese-language streamers", {
    features: `${TWITCH}_features.json`,
    // The features of all six languages, as in the published preparation.
    width: 3170,
    edges: [`${TWITCH}_edges.csv`, "from", "to"],
    counts: [`${TWITCH}_target.csv`, "new_id", "views"],
    directed: false,
    target: "log_views",
    logarithm: Math.log1p,
  }),
  wikipediaSet("chameleon", 3132),
  wikipediaSet("squirrel", 3148),
];
