// A training run in words.
import { type ArrayGraph, quote, quoteList } from "@graphsure/core";
import { NO_GUARANTEE } from "../exits/nest.ts";
import type { Model } from "../model.ts";
import type { Report } from "../report.ts";
import { countsText, guarantee, type Line, methodLine, table, testLine, whole } from "./words.ts";

function exitAndMethodLines(report: Report): Line[] {
  if (!report.exit) return [methodLine(report)];
  const { name, depths, validationDepth } = report.exit;
  const places =
    depths.length > 1 ? `${depths.length} depths from ${depths[0]} to ${depths.at(-1)}` : `depth ${depths[0]}`;
  const mean = validationDepth === undefined ? "" : `; mean depth ${validationDepth.toFixed(1)} on validation`;
  const exits = `${name}, at ${places}${mean}`;
  if (name !== "set") return [["Exits", exits], methodLine(report)];
  return [
    ["Exits", exits + (report.level === "node" ? " (all nodes are computed until the last has stopped)" : "")],
    [
      "Method",
      `nested sets, ${report.caveat === NO_GUARANTEE ? "by EENN-AVCS" : `conformal with the score ${report.score}`}`,
    ],
  ];
}

function headLine({ head, anchor, anchors, ensemble, mcDropout }: Report): Line {
  const passes = [
    anchor && `${anchors} ${anchor} anchors`,
    ensemble && `an ensemble of ${ensemble}`,
    mcDropout && `${mcDropout} passes of MC dropout`,
  ];
  return ["Head", [head, ...passes.filter(Boolean)].join(", ")];
}

function batchLines({ sampled }: Report): Line[] {
  if (!sampled) return [];
  const { batchSize, neighbours } = sampled;
  const drawn = neighbours.length > 0 ? `, with ${neighbours.join(", ")} sampled neighbours at each hop` : "";
  return [["Batches", `${whole(batchSize)} nodes${drawn}`]];
}

export function summary(model: Model, data: ArrayGraph | ArrayGraph[], out: string | undefined): string {
  const { report, classes } = model;
  const { features, edgeFeatures, leftOut, level, task } = report;
  const graphs = [data].flat();
  const total = (count: (graph: ArrayGraph) => number): string =>
    whole(graphs.reduce((sum, graph) => sum + count(graph), 0));
  const [edges, hyperedges] = [total((graph) => graph.sources.length), graphs[0]?.hyperedges];
  const links = hyperedges
    ? `${edges === "0" ? "" : `${edges} edges, `}${whole(hyperedges.rows)} hyperedges`
    : `${edges} edges`;
  const size = `${total((graph) => graph.nodeCount)} nodes, ${links}`;
  const kind = {
    regression: "a number",
    classification: `${classes.length} classes`,
    multilabel: `${classes.length} labels`,
  };
  const ofEdges = edgeFeatures.length > 0 ? `; of edges, ${quoteList(edgeFeatures, 20)}` : "";
  const rows: Line[] = [
    level === "graph" ? ["Graphs", `${whole(graphs.length)}, with ${size}`] : ["Graph", size],
    ["Target", `${quote(report.target)} of each ${level}, ${kind[task]}`],
    ["Features", (features.length > 0 ? quoteList(features, 20) : "the graph's structure") + ofEdges],
    ...leftOut.map(
      ({ name, reason, level: own }): Line => ["Left out", `${quote(name)}${own ? " of edges" : ""}: ${reason}`],
    ),
    ["Labels", `${countsText(report)} (${report.split})`],
    [
      "Model",
      `${report.model}${report.frozen ? " (frozen)" : ""}, ${report.ensemble ? `${report.epochs} epochs in all` : `best at epoch ${report.bestEpoch} of ${report.epochs}`}, ${report.msPerEpoch?.toFixed(1)} ms an epoch (${report.backend})`,
    ],
    ...batchLines(report),
    headLine(report),
    ...exitAndMethodLines(report),
    testLine(report),
    [
      "Saved",
      out === undefined
        ? "nothing; add --out DIR to keep the model and its predictions"
        : `model.json, weights.safetensors and predictions.csv in ${out}`,
    ],
  ];
  return `${table(rows)}\n\n${guarantee(report)}`;
}
