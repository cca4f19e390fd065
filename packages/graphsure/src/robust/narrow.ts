// A network that reads wide features x only as x W sees no more of them than x Q, where Q is an orthonormal basis of
// W's columns: x W = (x Q)(Qᵀ W). Gaussian noise on x is the same noise on x Q, and no change of x grows on the way. So
// the noise is drawn for some 64 features in place of thousands, and the outputs have just the same law.
import type { DenseMatrix, GraphInputs } from "@graphsure/core";
import {
  type Architecture,
  constant,
  type FeatureNoise,
  isBuiltIn,
  readsKnownEdges,
  type StoredTensor,
} from "@graphsure/gnn";
import { type Compute, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Network } from "../network.ts";

export interface NoisyJob {
  readonly network: Network;
  readonly inputs: GraphInputs;
  readonly noise: FeatureNoise;
}

const LINEAR_AT_FIRST = ["gcn", "sage", "gat", "gin", "sgc", "appnp", "sas", "mlp"];
const FIRST_LAYER = /^(members\.\d+\.)?(encoder|layers\.0)\./;
/** A column adds nothing to the basis if no more than this share of its length is left. */
const NEGLIGIBLE = 1e-7;

function readsLinearly({ backbone, readout, sampling = {} }: Architecture): boolean {
  const thinsFeatures = sampling.dropoutPasses && backbone.options?.inputDropout;
  const isPlainInput = !thinsFeatures && sampling.anchor?.place !== "input" && !readsKnownEdges(readout);
  return isPlainInput && isBuiltIn(backbone) && LINEAR_AT_FIRST.includes(backbone.name);
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** Gram and Schmidt on the first rows of the matrices' columns. It takes a tenth of the time of ml-matrix's QR. */
function orthonormalColumns(matrices: readonly StoredTensor[], rows: number): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const { shape, values } of matrices) {
    for (let column = 0; column < shape[1]; column++) {
      const rest = new Float64Array(rows).map((_, row) => values[row * shape[1] + column]);
      const whole = Math.sqrt(dot(rest, rest));
      // The second round takes out what rounding left.
      for (const unit of [...basis, ...basis]) {
        const along = dot(rest, unit);
        for (let row = 0; row < rows; row++) rest[row] -= along * unit[row];
      }
      const length = Math.sqrt(dot(rest, rest));
      if (length > NEGLIGIBLE * whole) basis.push(rest.map((value) => value / length));
    }
  }
  return basis;
}

/** [Q 0; 0 I]: the features without noise pass as they are. */
function projectionOnto(basis: readonly Float64Array[], rows: number): DenseMatrix {
  const [noisy, columns] = [basis[0].length, basis.length + rows - basis[0].length];
  const values = new Float32Array(rows * columns);
  for (const [column, unit] of basis.entries())
    for (let row = 0; row < noisy; row++) values[row * columns + column] = unit[row];
  for (let row = noisy; row < rows; row++) values[row * columns + basis.length + row - noisy] = 1;
  return { rows, columns, values };
}

function computed(compute: Compute, make: () => tf.Tensor2D): Float32Array {
  return compute.run(() => tf.tidy(() => make().dataSync<"float32">().slice()));
}

function tensorOf({ rows, columns, values }: DenseMatrix): tf.Tensor2D {
  return tf.tensor2d(values, [rows, columns]);
}

interface Narrowed {
  readonly network: Network;
  readonly projection: DenseMatrix;
}

function narrowNetwork(network: Network, noisy: number): Narrowed | undefined {
  const { compute, architecture, weights } = network;
  const { widths } = architecture;
  const readers = [...weights].filter(
    ([name, { shape }]) => FIRST_LAYER.test(name) && shape.length === 2 && shape[0] === widths.nodes,
  );
  const matrices = readers.map(([, matrix]) => matrix);
  const read = matrices.reduce((sum, { shape }) => sum + shape[1], 0);
  const basis = readsLinearly(architecture) && 2 * read < noisy ? orthonormalColumns(matrices, noisy) : [];
  if (basis.length === 0) return undefined;
  const projection = projectionOnto(basis, widths.nodes);
  const narrow = new Map(weights);
  for (const [name, { shape, values }] of readers) {
    const turn = (): tf.Tensor2D => tf.matMul(tensorOf(projection), tf.tensor2d(values, [shape[0], shape[1]]), true);
    narrow.set(name, { shape: [projection.columns, shape[1]], values: computed(compute, turn) });
  }
  const narrowed = { ...architecture, widths: { ...widths, nodes: projection.columns } };
  return { network: { ...network, architecture: narrowed, weights: narrow }, projection };
}

const known = new WeakMap<Network, Narrowed | undefined>();

/** The same job on fewer features, or else as it is. */
export function narrowed(job: NoisyJob): NoisyJob {
  if (!known.has(job.network)) known.set(job.network, narrowNetwork(job.network, job.noise.columns));
  const found = known.get(job.network);
  if (!found) return job;
  const [{ network, projection }, { inputs, noise }] = [found, job];
  const values = computed(network.compute, () => product(constant(inputs.features)(), tensorOf(projection)));
  return {
    network,
    inputs: { ...inputs, features: { rows: inputs.features.rows, columns: projection.columns, values } },
    noise: { ...noise, columns: noise.columns - (projection.rows - projection.columns) },
  };
}
