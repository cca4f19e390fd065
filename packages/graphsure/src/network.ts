// A trained network at work: from encoded inputs to outputs, and what conformal methods may know of those inputs.
import { type Answers, estimateColumn, type Scene, sceneOf } from "@graphsure/conformal";
import {
  type GraphInputs,
  givenLabels,
  type InputEncoding,
  type Items,
  type Outputs,
  once,
  rowFeatures,
  rowMarks,
  type SomeLabels,
} from "@graphsure/core";
import { courseOn, type Exits, type Nesting, type NestingJob, narrowing, runExits } from "@graphsure/early-exit";
import { type Architecture, readerOf, runNetwork, type Snapshot, type UncertaintyColumns } from "@graphsure/gnn";
import type { Compute } from "@graphsure/kernels";
import { checkOutputs } from "./predictor/predictions.ts";
import type { Reading, Subject } from "./predictor/state.ts";
import { rowIdentities } from "./prepare.ts";

export interface Encoded {
  readonly items: Items;
  readonly inputs: GraphInputs;
  readonly encoding: InputEncoding;
}

export interface NestedExits extends Exits {
  readonly nesting: Nesting;
  readonly job: Omit<NestingJob, "scene">;
  /** If units stop once their answer is this small. */
  readonly setSize?: number;
}

export interface Network {
  readonly compute: Compute;
  readonly architecture: Architecture;
  readonly weights: Snapshot;
  readonly exits?: NestedExits;
  /** Whether its answers are the head's own intervals. */
  readonly isRaw?: boolean;
  /** For an edge model that reads them. */
  knownEdges?(scene: Scene): SomeLabels;
}

export interface Inference {
  readonly outputs: Outputs;
  readonly depths?: Int32Array;
  /** Where the answers decided the exits, or are raw. */
  readonly answers?: Answers;
  uncertainty?(): UncertaintyColumns;
}

export type FullInference = Required<Pick<Inference, "uncertainty">> & Inference;

type Ran = Inference & { readonly raw: Float32Array };

export function sceneFor({ items, inputs }: Encoded, seed: number): Scene {
  return sceneOf({
    items,
    seed,
    adjacency: () => inputs.adjacency,
    isSymmetric: inputs.symmetric,
    features: () => rowFeatures(items.level, inputs),
    identity: rowIdentities(items, inputs),
  });
}

function run({ compute, architecture, weights, exits, knownEdges }: Network, inputs: GraphInputs, scene: Scene): Ran {
  if (!exits) {
    const raw = runNetwork(compute, architecture, weights, { ...inputs, known: knownEdges?.(scene) });
    return { raw, outputs: readerOf(architecture).read(raw) };
  }
  const course = courseOn(exits, inputs);
  if (exits.setSize === undefined) return runExits(course);
  return [...narrowing(course, exits.nesting, { ...exits.job, scene }, exits.setSize)].at(-1) as Ran;
}

function withUncertainty(network: Network, { raw, outputs, depths, answers }: Ran): FullInference {
  return {
    outputs,
    depths,
    answers: network.isRaw ? { lower: estimateColumn(outputs, 1), upper: estimateColumn(outputs, 2) } : answers,
    uncertainty: once(() => readerOf(network.architecture).uncertainty(raw, outputs)),
  };
}

export function infer(network: Network, inputs: GraphInputs, scene: Scene): FullInference {
  return withUncertainty(network, run(network, inputs, scene));
}

/** For a network without exits. */
export function inferenceOf(network: Network, raw: Float32Array): FullInference {
  return withUncertainty(network, { raw, outputs: readerOf(network.architecture).read(raw) });
}

/** The exits' depths serve as the attribute "depth", so that rows can be grouped by it, unless the data has its own. */
export function withDepths(items: Items, depths: Int32Array | undefined): Items {
  if (!depths || items.attributes.has("depth")) return items;
  return {
    ...items,
    attributes: new Map(items.attributes).set("depth", { type: "number", values: Float64Array.from(depths) }),
  };
}

export function fingerprintOf({ items, inputs }: Encoded): string {
  return items.level === "graph" ? "" : inputs.fingerprints[0];
}

export function readingOf(
  encoded: Encoded,
  scene: Scene,
  { outputs, depths, answers, uncertainty }: Inference,
  subject: Subject,
): Reading {
  const { items, inputs, encoding } = encoded;
  checkOutputs(items, outputs);
  return {
    estimates: outputs,
    depths,
    answers,
    uncertainty,
    scene: { ...scene, items: withDepths(items, depths) },
    fingerprint: fingerprintOf(encoded),
    // Setting the threshold of nested sets again would take a run to the full depth.
    markOf: answers ? undefined : rowMarks(items, inputs, encoding),
    labels: () => givenLabels(items, subject),
  };
}
