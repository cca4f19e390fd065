// The time and memory of reading a large edge table, beside pandas'. Every reading has a process of its own.
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Measurement, range, runPeer, runScript, type Suite } from "../suite.ts";

const SIZES = [1_000_000, 10_000_000];
const ROWS_PER_NODE = 10;
const BLOCK = 100_000;
const REPEATS = 5;
const SEED = 1;

/** How keys are spelt, and their type for pandas. For text, "object" and "category" are several times slower. */
const KINDS = {
  numeric: { key: (node: number): string => String(node), dtype: "int32", engines: ["c", "pyarrow"] },
  text: { key: (node: number): string => `user_${node.toString(36)}`, dtype: "string[pyarrow]", engines: ["pyarrow"] },
};

const READER = `
import { readGraph } from "graphsure";
const start = performance.now();
const { nodeCount, sources } = await readGraph(process.argv[1], { form: "arrays" });
const seconds = (performance.now() - start) / 1000;
const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
console.log(JSON.stringify({ seconds, megabytes, nodes: nodeCount, edges: sources.length }));`;

/** Both ends are drawn evenly, so no cache helps either side. */
function writeEdges(path: string, rows: number, key: (node: number) => string): void {
  let state = SEED;
  const draw = (): string => {
    state = (state * 48_271) % 2_147_483_647;
    return key(state % (rows / ROWS_PER_NODE));
  };
  writeFileSync(path, "source,target\n");
  for (let row = 0; row < rows; row += BLOCK)
    appendFileSync(path, Array.from({ length: BLOCK }, () => `${draw()},${draw()}\n`).join(""));
}

async function timeBoth({ key, dtype, engines }: (typeof KINDS)["text"], rows: number): Promise<Measurement> {
  const folder = mkdtempSync(join(tmpdir(), "graphsure-reading-"));
  try {
    const path = join(folder, "edges.csv");
    writeEdges(path, rows, key);
    const runs = range(REPEATS).map(() => [
      [runScript(READER, path)],
      engines.map((engine) => runPeer("read_edges.py", path, engine, dtype)),
    ]);
    const [ours, peer] = [0, 1].map(
      (side) => runs.flatMap((run) => run[side]).sort((a, b) => Number(a.seconds) - Number(b.seconds))[0],
    );
    if (ours.nodes !== peer.nodes || ours.edges !== peer.edges) throw new Error("The two sides read different graphs.");
    return { ...ours, pandasSeconds: peer.seconds, pandasMegabytes: peer.megabytes };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const suite: Suite = {
  seeds: [SEED],
  cases: Object.fromEntries(
    Object.entries(KINDS).flatMap(([name, kind]) =>
      SIZES.map((rows) => [`${name} ${rows}`, () => timeBoth(kind, rows)]),
    ),
  ),
  tables: (results) => ({
    reading: [
      [
        "Keys",
        "Rows",
        "Graphsure, s",
        "pandas, s",
        "Over pandas",
        "Over a tenth of the rows",
        "Graphsure, MB",
        "pandas, MB",
      ],
      ...Object.entries(results).map(([name, { edges, seconds, megabytes, pandasSeconds, pandasMegabytes }]) => {
        const [kind] = name.split(" ");
        const tenth = results[`${kind} ${Number(edges) / 10}`]?.seconds;
        return [
          kind,
          Number(edges).toLocaleString("en"),
          ...[seconds, pandasSeconds].map((time) => Number(time).toFixed(2)),
          ...[pandasSeconds, tenth].map((other) => (other ? `${(Number(seconds) / Number(other)).toFixed(1)}x` : "")),
          ...[megabytes, pandasMegabytes].map((size) => Number(size).toFixed(0)),
        ];
      }),
    ],
  }),
};
