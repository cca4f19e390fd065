// Chooses what a report's page can search and draw, within its limit of size.
import type { Picture, ReportData, ShownRow } from "../../report-data.ts";
import { whole } from "../../words.ts";
import type { Findings } from "./findings.ts";
import { fitted, layOut, type Point } from "./layout.ts";
import { embeddedJson } from "./markup.ts";
import { headingsOf, rowTeller } from "./rows.ts";
import { type DrawnPart, drawnPart } from "./sample.ts";

/** Positions are rounded to hundredths. */
const SIDE = 100;
const MOST_DOUBTFUL = 15;
const MOST_ROW_BYTES = 3_000_000;
/** Of the doubts, so that a few outliers do not take up the colours. */
const TOP_OF_SCALE = 0.98;

export interface PageData extends ReportData {
  /** So many of the first rows are the most doubtful. None where all are alike. */
  readonly doubtful: number;
}

/** In one pass. Of equal doubts, the earlier row. */
function mostDoubtful({ unseen, doubts }: Findings): number[] {
  const top: number[] = [];
  for (const row of unseen) {
    const place = top.findLastIndex((other) => doubts[other] >= doubts[row]) + 1;
    if (place < MOST_DOUBTFUL) top.splice(place, 0, row);
    if (top.length > MOST_DOUBTFUL) top.pop();
  }
  return top;
}

/** The attributes x and y, as graphology and Gephi name a position, if all these nodes have them. */
function ownPlaces({ solution, report }: Findings, nodes: readonly number[]): Point[] | undefined {
  const { graph, level } = solution.scene.items;
  const [x, y] = ["x", "y"].map((name) => (name === report.target ? undefined : graph.nodeAttributes.get(name)));
  if (level === "graph" || x?.type !== "number" || y?.type !== "number") return undefined;
  const points = nodes.map((node): Point => [x.values[node], y.values[node]]);
  return points.flat().every(Number.isFinite) ? fitted(points, SIDE) : undefined;
}

function pictureOf(findings: Findings, { nodes, edges, owners }: DrawnPart, placeOf: Map<number, number>): Picture {
  const { graph, level } = findings.solution.scene.items;
  const drawnAt = new Map(nodes.map((node, at) => [node, at]));
  const [sources, targets] = [graph.sources, graph.targets].map((ends) =>
    edges.map((edge) => drawnAt.get(ends[edge]) as number),
  );
  const points = ownPlaces(findings, nodes) ?? layOut(nodes.length, sources, targets);
  const [x, y] = [0, 1].map((axis) => points.map((point) => Number(point[axis].toFixed(2))));
  const places = (rows: readonly number[]): number[] => rows.map((row) => placeOf.get(row) ?? -1);
  const rows = level === "edge" ? { edgeRows: places(edges) } : { nodeRows: places(owners ?? nodes) };
  return { x, y, sources, targets, ...rows };
}

export function pageDataOf(findings: Findings): PageData {
  const { solution, doubts, noun, unseen } = findings;
  const { items, seed } = solution.scene;
  const doubtful = mostDoubtful(findings);
  const sample = drawnPart(items, doubtful, seed);
  const drawn = items.level === "edge" ? sample.edges : (sample.owners ?? sample.nodes);

  const [tell, rows, placeOf] = [rowTeller(findings), [] as ShownRow[], new Map<number, number>()];
  let bytes = 0;
  for (const wanted of [doubtful, drawn, unseen, doubts.keys()]) {
    for (const row of wanted) {
      if (bytes > MOST_ROW_BYTES) break;
      if (placeOf.has(row)) continue;
      const shown = tell(row);
      placeOf.set(row, rows.push(shown) - 1);
      bytes += Buffer.byteLength(embeddedJson(shown).source) + 1;
    }
  }

  const sorted = Float64Array.from(rows, (row) => row[4]).sort();
  const bounded = sorted.filter((doubt) => doubt < Number.MAX_VALUE);
  const partial = ` This page holds ${whole(rows.length)} of the ${whole(items.count)}; the predictions have them all.`;
  return {
    headings: headingsOf(findings),
    rows,
    notFound: `No ${noun} has that in its key.${rows.length < items.count ? partial : ""}`,
    scale: [bounded[0] ?? 0, bounded[Math.ceil(TOP_OF_SCALE * (bounded.length - 1))] ?? 0],
    picture: sample.nodes.length > 0 ? pictureOf(findings, sample, placeOf) : undefined,
    doubtful: sorted[0] === sorted.at(-1) ? 0 : doubtful.length,
  };
}
