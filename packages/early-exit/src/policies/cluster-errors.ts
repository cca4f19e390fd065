// The chance of an error, estimated as the error rate of the nearest k-means cluster.
import { type DenseMatrix, meanOf, randomPlaces } from "@graphsure/core";
import { denseRows } from "./small-network.ts";

const MOST_CLUSTERS = 30;
const UNITS_PER_CLUSTER = 20;
const LLOYD_STEPS = 4;

function nearest({ rows, columns, values }: DenseMatrix, centres: Float32Array): Int32Array {
  const clusters = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    let least = Number.POSITIVE_INFINITY;
    for (let cluster = 0, at = 0; at < centres.length; cluster++) {
      let distance = 0;
      for (let own = row * columns, end = at + columns; at < end; at++, own++) {
        const gap = values[own] - centres[at];
        distance += gap * gap;
      }
      if (distance < least) {
        least = distance;
        clusters[row] = cluster;
      }
    }
  }
  return clusters;
}

/** Clusters `points`, which made `errors`. Gives other points their cluster's (errors + overall rate) / (count + 1). */
export function clusterErrors(
  points: DenseMatrix,
  errors: Float64Array,
  others: DenseMatrix,
  seed: number,
): Float32Array {
  const { rows, columns, values } = points;
  const count = Math.max(1, Math.min(MOST_CLUSTERS, Math.floor(rows / UNITS_PER_CLUSTER)));
  const centres = denseRows(points, randomPlaces(rows, seed, "clusters").subarray(0, count)).values;
  for (let step = 0; step < LLOYD_STEPS; step++) {
    const [clusters, sizes] = [nearest(points, centres), new Int32Array(count)];
    for (let row = 0; row < rows; row++) {
      const share = 1 / ++sizes[clusters[row]];
      for (let column = 0, at = clusters[row] * columns; column < columns; column++, at++)
        centres[at] += share * (values[row * columns + column] - centres[at]);
    }
  }
  const [sums, sizes] = [new Float64Array(count).fill(meanOf(errors)), new Int32Array(count).fill(1)];
  for (const [row, cluster] of nearest(points, centres).entries()) {
    sums[cluster] += errors[row];
    sizes[cluster]++;
  }
  return new Float32Array(nearest(others, centres)).map((cluster) => sums[cluster] / sizes[cluster]);
}
