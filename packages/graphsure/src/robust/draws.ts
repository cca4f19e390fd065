// Gaussian noise on a matrix of features, every entry drawn on its own.
import {
  type Csr,
  type DenseMatrix,
  forEachInRow,
  type InputEncoding,
  InputError,
  isCsr,
  type Random,
  seededRandom,
  totalWidth,
} from "@graphsure/core";
import type { FeatureNoise } from "@graphsure/gnn";

/** All that one call of getRandomValues gives. */
const SECRET_WORDS = 16_384;
/** Noise makes sparse features dense. These take 1 GB. */
const MOST_ENTRIES = 2 ** 28;

/** Without a seed, every number comes from the system's cryptographic generator, so that none can be foretold. */
export function noiseSource(seed: number | undefined): Random {
  if (seed !== undefined) return seededRandom(seed, "prediction noise");
  const words = new Uint32Array(SECRET_WORDS);
  let left = 0;
  return () => {
    if (left === 0) left = crypto.getRandomValues(words).length;
    return words[--left] / 2 ** 32;
  };
}

/** It falls on the features that come from the nodes' attributes. The others follow from the edges, which stay as they are. */
export function noiseOn({ features }: InputEncoding, deviation: number): FeatureNoise {
  const columns = totalWidth(features.filter(({ attribute }) => attribute !== null));
  if (columns > 0) return { deviation, columns };
  throw new InputError(
    "A radius and noise are for the attributes of nodes, and this model reads none. Name some in features (--features), or do without.",
  );
}

export function checkDenseSize({ rows, columns }: Pick<DenseMatrix, "rows" | "columns">): void {
  if (rows * columns <= MOST_ENTRIES) return;
  throw new InputError(
    `Noise on ${rows} nodes with ${columns} features needs ${rows * columns} entries, above the limit of ${MOST_ENTRIES}. Use fewer features or nodes.`,
  );
}

/** Marsaglia's polar method, whose pairs take a third of the time of `drawNormal`. */
function addNormal(values: Float32Array, first: number, { deviation, columns }: FeatureNoise, random: Random): void {
  for (let at = first, end = first + columns; at < end; ) {
    const x = 2 * random() - 1;
    const y = 2 * random() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const factor = deviation * Math.sqrt((-2 * Math.log(square)) / square);
    values[at++] += x * factor;
    if (at < end) values[at++] += y * factor;
  }
}

/** A noisy copy of these nodes' rows, or of all. */
export function withNoise(
  features: Csr | DenseMatrix,
  noise: FeatureNoise,
  random: Random,
  nodes?: Int32Array,
): DenseMatrix {
  const [rows, { columns }] = [nodes?.length ?? features.rows, features];
  const values = new Float32Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    const node = nodes ? nodes[row] : row;
    if (isCsr(features))
      forEachInRow(features, node, (column, value) => {
        values[row * columns + column] = value;
      });
    else values.set(features.values.subarray(node * columns, (node + 1) * columns), row * columns);
    addNormal(values, row * columns, noise, random);
  }
  return { rows, columns, values };
}
