// A training or a calibration in words, one line for each of its parts.
import { type Items, type Label, quote, quoteList, type Task } from "@graphsure/core";
import type { CalibratorReport } from "./calibrate/state.ts";
import { AVCS_CAVEAT } from "./exits/caveat.ts";
import type { Report } from "./report.ts";
import { amount, countsText, type Line, methodLine, testLine, whole } from "./words.ts";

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
      `nested sets, ${report.caveat === AVCS_CAVEAT ? "by EENN-AVCS" : `conformal with the score ${report.score}`}`,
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

function targetKind(task: Task, { length }: readonly Label[]): string {
  return task === "regression" ? "a number" : `${length} ${task === "multilabel" ? "labels" : "classes"}`;
}

function sizeLine({ level, count, graph, incidence }: Items): Line {
  const links = incidence ? `${whole(incidence.rows)} hyperedges` : `${whole(graph.sources.length)} edges`;
  const size = `${whole(graph.nodeCount)} nodes, ${links}`;
  return level === "graph" ? ["Graphs", `${whole(count)}, with ${size}`] : ["Graph", size];
}

function networkLine({ model, frozen, ensemble, epochs, bestEpoch, msPerEpoch, backend }: Report): Line {
  const length = ensemble ? `${epochs} epochs in all` : `best at epoch ${bestEpoch} of ${epochs}`;
  const speed = msPerEpoch === undefined ? "" : `, ${msPerEpoch.toFixed(1)} ms an epoch`;
  return ["Model", `${model}${frozen ? " (frozen)" : ""}, ${length}${speed} (${backend})`];
}

export function modelLines(report: Report, classes: readonly Label[], items: Items): Line[] {
  const { features, edgeFeatures, leftOut, level, task } = report;
  const ofEdges = edgeFeatures.length > 0 ? `; of edges, ${quoteList(edgeFeatures, 20)}` : "";
  return [
    sizeLine(items),
    ["Target", `${quote(report.target)} of each ${level}, ${targetKind(task, classes)}`],
    ["Features", (features.length > 0 ? quoteList(features, 20) : "the graph's structure") + ofEdges],
    ...leftOut.map(
      ({ name, reason, level: own }): Line => ["Left out", `${quote(name)}${own ? " of edges" : ""}: ${reason}`],
    ),
    ["Labels", `${countsText(report)} (${report.split})`],
    networkLine(report),
    ...batchLines(report),
    headLine(report),
    ...exitAndMethodLines(report),
    testLine(report),
  ];
}

export function calibratorLines(report: CalibratorReport, classes: readonly Label[]): Line[] {
  const { target, task, counts, rank, threshold, groups, importance, method } = report;
  const pooled = groups ? " of all groups together" : "";
  const weighted =
    importance !== undefined || method === "naps" ? ", without the weights that give each row its own" : "";
  return [
    ["Target", `${quote(target)}, ${targetKind(task, classes)}`],
    ["Labels", countsText(report)],
    methodLine(report),
    ["Threshold", `${amount(threshold)}, at rank ${whole(rank)}${pooled}${weighted}`],
    ...(counts.test > 0 ? [testLine(report)] : []),
  ];
}
