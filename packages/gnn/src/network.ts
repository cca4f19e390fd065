// A backbone, a readout and a head, at any level, as one function of a batch.
import { type GraphInputs, InputError, optionName, quote, type Random } from "@graphsure/core";
import type { Matrix } from "@graphsure/kernels";
import type * as tf from "@tensorflow/tfjs-core";
import type { Backbone, Network, Pass, Weights } from "./backbone.ts";
import { anchorUse, type Batch } from "./batches.ts";
import { knownInputWidth } from "./known-edges.ts";
import { embedInBlocks } from "./large/layerwise.ts";
import { withoutEdges } from "./large/parts.ts";
import { embedSeeds } from "./large/sampled.ts";
import { firstRows, stagesOf } from "./large/stages.ts";
import type { GraphOperators } from "./operators.ts";
import { buildReadout, type EdgeReadoutSettings, type ReadoutSettings } from "./readouts.ts";
import type { TopDesign } from "./top.ts";
import { anchoredInput, anchoredLayer } from "./uncertainty/anchoring.ts";

export interface Architecture extends TopDesign {
  readonly backbone: Backbone;
  /** The widths of the features; `edgeSums` counts the nodes' last ones, which are sums over their edges. */
  readonly widths: { readonly nodes: number; readonly edges: number; readonly edgeSums: number };
  /** The working memory, in GB, above which prediction goes in blocks. */
  readonly memory?: number;
}

/** The raw outputs [the batch's rows, head width]; with stored anchors, those of each side by side. */
export type Forward = (batch: Batch, pass: Pass) => tf.Tensor2D;

export function makePass(graph: GraphOperators, random?: Random): Pass {
  return {
    graph,
    training: random !== undefined,
    random,
    dropout: (rate) => (random && rate > 0 ? { rate, seed: Math.floor(random() * 2 ** 32) } : undefined),
  };
}

export function readsKnownEdges(readout: ReadoutSettings): readout is EdgeReadoutSettings & { readonly model: string } {
  return readout.level === "edge" && readout.model !== undefined;
}

function inputWidthsOf({ readout, head, widths }: Architecture): [all: number, edgeSums: number] {
  if (!readsKnownEdges(readout)) return [widths.nodes, widths.edgeSums];
  return [
    knownInputWidth(readout, head.settings, widths.nodes, widths.edges),
    readout.model === "line" ? 0 : widths.edgeSums,
  ];
}

function halver(network: Network, { name }: Backbone): NonNullable<Network["halve"]> {
  if (network.halve) return network.halve.bind(network);
  throw new InputError(
    `${optionName("anchor")} is hidden, but the backbone ${quote(name)} has no function halve. Give it one, or anchor at the input or the readout.`,
  );
}

function embed(network: Network, features: Matrix, pass: Pass, { subgraph, blocks }: Batch): tf.Tensor2D {
  if (subgraph) return embedSeeds(network, features, pass, subgraph);
  const stages = stagesOf(network);
  return blocks && stages
    ? embedInBlocks(stages, network.width, features, pass, blocks)
    : network.forward(features, pass);
}

/** With `frozen`, the backbone takes its weights from there, and runs as it does in prediction. */
export function buildNetwork(architecture: Architecture, weights: Weights, frozen?: Weights): Forward {
  const { backbone, sampling: { anchor } = {} } = architecture;
  const [inputWidth, edgeSums] = inputWidthsOf(architecture);
  const input =
    anchor?.place === "input"
      ? anchoredInput(weights, anchor.count, inputWidth, Number(backbone.options?.inputDropout) || 0)
      : undefined;
  const network = input
    ? backbone.build(weights, input.width, 0)
    : backbone.build(frozen ?? weights, inputWidth, edgeSums);
  const read = buildReadout(architecture, weights, network.width);
  const hidden =
    anchor?.place === "hidden"
      ? {
          halve: halver(network, backbone),
          layer: anchoredLayer(weights, anchor.count, network.width),
          after: anchor.after ?? 1,
        }
      : undefined;
  return (batch, pass) => {
    const use = anchorUse(batch, "nodes");
    const seeds = batch.subgraph && batch.rows.length;
    const top = (embeddings: tf.Tensor2D): tf.Tensor2D =>
      seeds
        ? read(firstRows(embeddings, seeds), batch, { ...pass, graph: withoutEdges(seeds) })
        : read(embeddings, batch, pass);
    const whole = (features: Matrix): tf.Tensor2D =>
      top(embed(network, features, frozen ? makePass(batch.graph) : pass, batch));
    if (input) return input.apply(batch.features(), { pass, use, rest: whole });
    if (!hidden) return whole(batch.features());
    const { state, finish } = hidden.halve(batch.features(), pass, hidden.after);
    return hidden.layer(state, { pass, use, rest: (anchored) => top(finish(anchored)) });
  };
}

export function rowCount({ level }: ReadoutSettings, { graph, starts }: GraphInputs): number {
  return { node: graph.nodeCount, edge: graph.sources.length, graph: starts.length - 1 }[level];
}
