// The small network of CF-GNN, CaGCN and RR-GNN. With x its inputs, f the features and M the mean over neighbours:
//   h = dropout(relu([x, M x, …, M^hops x] W + f W_f + b)),   output = h W_own + M h W_neighbours + c.
// The second layer starts at zero, so the untrained network changes nothing.
import {
  type Csr,
  CsrBuilder,
  type DenseMatrix,
  InputError,
  neighbourMeans,
  type Outputs,
  quote,
  type Rule,
  rowSums,
  seededRandom,
  stackRanges,
} from "@graphsure/core";
import { type Constant, constant, type Snapshot, train, WeightStore, withStored } from "@graphsure/gnn";
import { type Compute, type Dropout, type PlainLoss, plainLoss, product, SparseMatrix } from "@graphsure/kernels";
import { reshape, type Scalar, type Tensor2D } from "@tensorflow/tfjs-core";

import type { Scene } from "../scene.ts";
import type { Correction, CorrectorJob } from "./corrector.ts";

export interface Design {
  /** [rows, a few], each of about unit size. */
  readonly inputs: Outputs;
  readonly hops: number;
  readonly features?: Csr | DenseMatrix;
  readonly width: number;
  readonly outputs: number;
}

export interface Lesson {
  /** The most, unless the job says otherwise. */
  readonly epochs: number;
  readonly patience: number;
  readonly lr: number;
  readonly weightDecay: number;
  readonly dropout: number;
  /** [rows, outputs], added to the outputs before the losses read them. */
  readonly skip?: DenseMatrix;
  /** The loss of an epoch, given the share of the epochs that came before it. */
  loss(progress: number): PlainLoss;
  /** The epoch where this is least is kept, be it the untrained start. */
  readonly measure: PlainLoss;
  /** The rows that each of the two reads; by default all. */
  readonly lossRows?: Int32Array;
  readonly measureRows: Int32Array;
}

/** A network at work, its skip included. */
export interface Passes {
  /** One step's loss, given that of the outputs. */
  training(loss: PlainLoss, dropout: Dropout): Scalar;
  measured(): Tensor2D;
}

interface Fitted {
  readonly weights: Snapshot;
  readonly bestEpoch: number;
}

const RESTORE = "Restore the saved file, or fit again.";

/** The settings of a saved correction, each checked against its rule. */
export function readSettings<T>(method: string, { settings }: Correction, rules: Record<keyof T, Rule>): T {
  for (const [name, rule] of Object.entries<Rule>(rules)) {
    if (rule.accepts(settings[name])) continue;
    throw new InputError(
      `The setting ${quote(name)} of ${method} is ${quote(settings[name])}, but must be ${rule.expected}. ${RESTORE}`,
    );
  }
  return settings as T;
}

/** [x, M x, …, M^hops x]. It is the same in every epoch, so the first layer passes no messages. */
function withHops(inputs: Outputs, neighbours: Csr, hops: number): DenseMatrix {
  const { rows, columns: width } = inputs;
  const columns = (hops + 1) * width;
  const values = new Float32Array(rows * columns);
  for (let hop = 0, spread = inputs; hop <= hops; hop++) {
    if (hop > 0) spread = neighbourMeans(neighbours, spread);
    for (let row = 0; row < rows; row++)
      for (let at = 0; at < width; at++) values[row * columns + hop * width + at] = spread.values[row * width + at];
  }
  return { rows, columns, values };
}

/** From the second layer's products for the `sources`, [2 sources, outputs], to the outputs of the `wanted` rows. */
function mixer(neighbours: Csr, wanted?: Int32Array): { readonly sources: number[]; readonly mix: Csr } {
  const { rows, offsets, indices, values } = neighbours;
  const isWanted = new Uint8Array(rows).fill(wanted ? 0 : 1);
  for (const row of wanted ?? []) isWanted[row] = 1;
  const isSource = isWanted.slice();
  for (const row of wanted ?? [])
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) isSource[indices[entry]] = 1;
  const [sources, places] = [[] as number[], new Int32Array(rows)];
  for (let row = 0; row < rows; row++) if (isSource[row]) places[row] = sources.push(row) - 1;

  const totals = rowSums(neighbours);
  const builder = new CsrBuilder(rows, 2 * sources.length, indices.length + rows);
  for (let row = 0; row < rows; row++) {
    if (isWanted[row]) {
      let entry = offsets[row];
      const addUpTo = (end: number): void => {
        for (; entry < offsets[row + 1] && indices[entry] < end; entry++)
          builder.add(2 * places[indices[entry]] + 1, values[entry] / (totals[row] || 1));
      };
      addUpTo(row);
      builder.add(2 * places[row], 1);
      addUpTo(rows);
    }
    builder.endRow();
  }
  return { sources, mix: builder.finish() };
}

/** Gives the forward pass [rows, outputs] that is right at the `wanted` rows, by default all, and works only for those. */
function build(
  store: WeightStore,
  { inputs, hops, features, width, outputs }: Design,
  scene: Scene,
  skip?: DenseMatrix,
): (wanted?: Int32Array) => (dropout?: Dropout) => Tensor2D {
  const ofInputs = store.matrix("inputs", (hops + 1) * inputs.columns, width);
  const ofFeatures = features?.columns ? store.matrix("features", features.columns, width) : undefined;
  // [W_own, W_neighbours], so that the hidden values are read once.
  const ofHidden = store.matrix("hidden", width, 2 * outputs, 0);
  const [hiddenBias, bias] = [store.vector("hiddenBias", width, 0), store.vector("bias", outputs, 0)];
  const spread = withHops(inputs, scene.neighbours(), hops);
  const start = skip && constant(skip);
  return (wanted) => {
    const { sources, mix } = mixer(scene.neighbours(), wanted);
    const ranges = wanted && sources.map((row) => [row, row + 1] as const);
    const atSources = (all: Csr | DenseMatrix): Constant => constant(ranges ? stackRanges(all, ranges) : all);
    const [x, f] = [atSources(spread), features && atSources(features)];
    const mixing = new SparseMatrix(mix);
    return (dropout) => {
      const addend = f && ofFeatures && product(f(), ofFeatures);
      const hidden = product(x(), ofInputs, { bias: hiddenBias, addend, relu: true, dropout });
      const both = reshape(product(hidden, ofHidden), [2 * sources.length, outputs]) as Tensor2D;
      return product(mixing, both, { bias, addend: start?.() as Tensor2D | undefined });
    };
  };
}

export async function fitNetwork(
  compute: Compute,
  { scene, signal, ...job }: CorrectorJob,
  lesson: Lesson,
  make: (store: WeightStore) => Passes,
): Promise<Fitted> {
  signal?.throwIfAborted();
  const epochs = job.epochs ?? lesson.epochs;
  const random = seededRandom(scene.seed, "corrector dropout");
  const dropout = (): Dropout => ({ rate: lesson.dropout, seed: Math.floor(random() * 2 ** 32) });
  const store = new WeightStore(seededRandom(scene.seed, "corrector weights"));
  try {
    const { training, measured } = compute.run(() => make(store));
    let epoch = 0;
    const objective = {
      training: () => [{ weight: 1, loss: () => training(lesson.loss(epoch++ / epochs), dropout()) }],
      validation: [{ weight: 1, loss: () => plainLoss(measured(), lesson.measure) }],
      countsStart: true,
    };
    return await train(compute, store, objective, { ...lesson, epochs }, { signal });
  } finally {
    store.dispose();
  }
}

export function fitDesign(compute: Compute, job: CorrectorJob, design: Design, lesson: Lesson): Promise<Fitted> {
  return fitNetwork(compute, job, lesson, (store) => {
    const forwardAt = build(store, design, job.scene, lesson.skip);
    const [forLoss, measured] = [forwardAt(lesson.lossRows), forwardAt(lesson.measureRows)];
    return { training: (loss, dropout) => plainLoss(forLoss(dropout), loss), measured };
  });
}

/** The outputs [rows, columns] of a network with the correction's weights. */
export function runFitted(
  compute: Compute,
  { weights }: Correction,
  { items }: Scene,
  forward: (store: WeightStore) => Tensor2D,
): Float32Array {
  const outputs = withStored(compute, weights, (store) => forward(store).dataSync<"float32">());
  const bad = outputs.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return outputs;
  throw new InputError(
    `The corrector gives ${outputs[bad]} for the ${items.describe(Math.floor((bad * items.count) / outputs.length))}: its weights or the model's outputs are not finite. ${RESTORE}`,
  );
}

/** [rows, outputs], without the skip. */
export function runDesign(compute: Compute, correction: Correction, design: Design, scene: Scene): Float32Array {
  return runFitted(compute, correction, scene, (store) => build(store, design, scene)()());
}
