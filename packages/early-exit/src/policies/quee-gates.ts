// Where QuEE decides, among which paths, and what its error networks read.
import type { DenseMatrix, Outputs } from "@graphsure/core";
import { CUES, writeCues } from "./cues.ts";
import type { PolicyShape } from "./kind.ts";
import { fallingPaths, type Path, pathCost } from "./quee-paths.ts";
import { scaleOf } from "./units.ts";

export const FULL_BITS = 32;
export const COARSE_BITS = 16;
export const HIDDEN = 16;
/** Eight blocks make 36 paths and 8 traces. */
const MOST_BLOCKS = 8;
/** Lower precision that saves less than a twentieth is not worth its errors, nor its traces. */
const DEAREST_COARSE = 0.95;
/** More probabilities than this are too many to cluster, and are left to their cues. */
const MOST_SHOWN = 10;

/** The choice at the end of a block. */
export interface Gate {
  readonly exit: number;
  /** The ways on from here, the cheapest first. The first is empty: leave now. */
  readonly paths: readonly Path[];
  readonly costs: Float64Array;
}

/** The exit at which each block ends: all of them, or some evenly spread from the first to the last. */
export function blockEnds({ length }: readonly number[]): number[] {
  const blocks = Math.min(length, MOST_BLOCKS);
  return Array.from({ length: blocks }, (_, block) => Math.round((block * (length - 1)) / (blocks - 1)));
}

export function usesCoarse(coarseCost: number): boolean {
  return coarseCost <= DEAREST_COARSE;
}

export function gatesOf(depths: readonly number[], coarseCost: number): Gate[] {
  const ends = blockEnds(depths);
  const work = ends.map((exit, block) => depths[exit] - (block > 0 ? depths[ends[block - 1]] : 0));
  const widths = usesCoarse(coarseCost) ? [FULL_BITS, COARSE_BITS] : [FULL_BITS];
  return ends.slice(0, -1).map((exit, block) => {
    const costOf = (path: Path): number =>
      pathCost(path, work, (bits) => (bits === FULL_BITS ? 1 : coarseCost), block + 1);
    const paths = fallingPaths(ends.length - 1 - block, widths).sort((a, b) => costOf(a) - costOf(b));
    return { exit, paths, costs: Float64Array.from(paths, costOf) };
  });
}

/** An answer is described by its cues, and by its probabilities or its value. */
function descriptionWidth({ head: { settings } }: PolicyShape): number {
  return CUES + ("learnt" in settings ? (settings.learnt <= MOST_SHOWN ? settings.learnt : 0) : 1);
}

function describe(
  shape: PolicyShape,
  outputs: Outputs,
  previous: Outputs | undefined,
  into: Float32Array,
  start: number,
  stride: number,
): void {
  writeCues(shape, outputs, previous, into, start, stride);
  const { rows, columns, values } = outputs;
  if (shape.task === "regression") {
    const { mean, deviation } = scaleOf(shape.head);
    for (let row = 0; row < rows; row++) {
      const away = values[row * columns] - mean;
      into[start + row * stride + CUES] = away / (4 * deviation + Math.abs(away));
    }
    return;
  }
  for (let column = descriptionWidth(shape) - CUES - 1; column >= 0; column--)
    for (let row = 0; row < rows; row++) into[start + row * stride + CUES + column] = values[row * columns + column];
}

export function descriptions(shape: PolicyShape, outputs: Outputs, previous: Outputs | undefined): DenseMatrix {
  const columns = descriptionWidth(shape);
  const values = new Float32Array(outputs.rows * columns);
  describe(shape, outputs, previous, values, 0, columns);
  return { rows: outputs.rows, columns, values };
}

export function inputWidth(shape: PolicyShape): number {
  return 2 * descriptionWidth(shape) + 1;
}

/** Each row: this answer, the one before or zeros, and the first block that was coarse or 0. `room` may be reused. */
export function gateInputs(
  shape: PolicyShape,
  outputs: Outputs,
  previous: Outputs | undefined,
  coarseFrom: (row: number) => number,
  room: Float32Array = new Float32Array(outputs.rows * inputWidth(shape)),
): DenseMatrix {
  const columns = inputWidth(shape);
  const values = room.subarray(0, outputs.rows * columns);
  if (previous) describe(shape, previous, undefined, values, descriptionWidth(shape), columns);
  else values.fill(0);
  describe(shape, outputs, previous, values, 0, columns);
  for (let row = 0; row < outputs.rows; row++) values[(row + 1) * columns - 1] = coarseFrom(row);
  return { rows: outputs.rows, columns, values };
}
