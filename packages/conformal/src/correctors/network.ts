// The small network of CF-GNN, CaGCN and RR-GNN. With x its inputs, f the features and M the mean over neighbours:
//   h = dropout(relu([x, M x, …, M^hops x] W + f W_f + b)),   output = h W_own + M h W_neighbours + c.
// The second layer starts at zero, so the untrained network changes nothing.
import {
  type Csr,
  type DenseMatrix,
  InputError,
  neighbourMeans,
  type Outputs,
  quote,
  type Random,
  type Rule,
  seededRandom,
} from "@graphsure/core";
import { constant, graphOperators, makePass, type Snapshot, train, WeightStore, withStored } from "@graphsure/gnn";
import { type Compute, type PlainLoss, plainLoss, product } from "@graphsure/kernels";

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

type Tensor2D = ReturnType<typeof product>;
type Forward = (dropout?: { readonly rate: number; readonly random: Random }) => Tensor2D;

function build(store: WeightStore, design: Design, scene: Scene, skip?: DenseMatrix): Forward {
  const { inputs, hops, features, width, outputs } = design;
  const ofInputs = store.matrix("inputs", (hops + 1) * inputs.columns, width);
  const ofFeatures = features?.columns ? store.matrix("features", features.columns, width) : undefined;
  const [ofOwn, ofNeighbours] = ["own", "neighbours"].map((name) => store.matrix(name, width, outputs, 0));
  const [hiddenBias, bias] = [store.vector("hiddenBias", width, 0), store.vector("bias", outputs, 0)];
  const graph = graphOperators(scene.neighbours(), false);
  const x = constant(withHops(inputs, scene.neighbours(), hops));
  const [f, start] = [features, skip].map((matrix) => matrix && constant(matrix));
  return (chance) => {
    const dropout = makePass(graph, chance?.random).dropout(chance?.rate ?? 0);
    const addend = f && ofFeatures && product(f(), ofFeatures);
    const hidden = product(x(), ofInputs, { bias: hiddenBias, addend, relu: true, dropout });
    const own = product(hidden, ofOwn, { bias, addend: start?.() as Tensor2D | undefined });
    return product(graph.operator("mean"), product(hidden, ofNeighbours), { addend: own });
  };
}

export async function fitDesign(
  compute: Compute,
  { scene, signal, ...job }: CorrectorJob,
  design: Design,
  lesson: Lesson,
): Promise<{ readonly weights: Snapshot; readonly bestEpoch: number }> {
  signal?.throwIfAborted();
  const epochs = job.epochs ?? lesson.epochs;
  const chance = { rate: lesson.dropout, random: seededRandom(scene.seed, "corrector dropout") };
  const store = new WeightStore(seededRandom(scene.seed, "corrector weights"));
  try {
    const forward = compute.run(() => build(store, design, scene, lesson.skip));
    let epoch = 0;
    const objective = {
      training: () => [{ weight: 1, loss: () => plainLoss(forward(chance), lesson.loss(epoch++ / epochs)) }],
      validation: [{ weight: 1, loss: () => plainLoss(forward(), lesson.measure) }],
      countsStart: true,
    };
    return await train(compute, store, objective, { ...lesson, epochs }, { signal });
  } finally {
    store.dispose();
  }
}

/** [rows, outputs], without the skip. */
export function runDesign(compute: Compute, { weights }: Correction, design: Design, scene: Scene): Float32Array {
  const outputs = withStored(compute, weights, (store) => build(store, design, scene)().dataSync<"float32">());
  const bad = outputs.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return outputs;
  throw new InputError(
    `The corrector gives ${outputs[bad]} for the ${scene.items.describe(Math.floor(bad / design.outputs))}: its weights or the model's outputs are not finite. ${RESTORE}`,
  );
}
