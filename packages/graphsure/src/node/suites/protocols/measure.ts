// Measures one case by its protocol. The options hold the seed, and how this machine runs.
import type { ArrayGraph, Graphs } from "@graphsure/core";
import { gpn, qpi } from "@graphsure/gnn";
import type { FitOptions } from "../../../options.ts";
import type { Protocol } from "../../jobs/protocol.ts";
import type { Measurement } from "../../jobs/results.ts";
import { fitted, timedFit } from "./fits.ts";
import { edgeIntervals, nodeIntervals } from "./intervals.ts";
import { setSizes } from "./sets.ts";
import { underSizeShift } from "./size-shift.ts";
import { leftOutClasses, redrawnFeatures } from "./unfamiliar.ts";
import { noiseWidths, unloggedWidths, widthsOf } from "./widths.ts";

const WIDTHS = { widths: widthsOf, "unlogged-widths": unloggedWidths };

export async function measureCase(protocol: Protocol, graphs: Graphs, options: FitOptions): Promise<Measurement> {
  const graph = graphs as ArrayGraph;
  switch (protocol.name) {
    case "fit":
      return fitted(graphs, options);
    case "timed-fit":
      return timedFit(graphs, options);
    case "sets":
      return setSizes(graph, options, protocol.appnp);
    case "node-intervals":
      return nodeIntervals(graph, options, protocol.standardised);
    case "edge-intervals":
      return edgeIntervals(graph, options);
    case "size-shift":
      return underSizeShift(graphs as ArrayGraph[], options);
    case "unfamiliar": {
      // Its warnings would be about the changes that it makes to the graph on purpose.
      const own = { ...options, head: protocol.gpn ? gpn(protocol.gpn) : options.head, onWarning: (): void => {} };
      return { ...(await redrawnFeatures(graph, own)), ...(await leftOutClasses(graph, own)) };
    }
    default: {
      const own = protocol.qpi ? { ...options, head: qpi(protocol.qpi) } : options;
      return protocol.name === "noise-widths" ? noiseWidths(own) : WIDTHS[protocol.name](graph, own);
    }
  }
}
