// Steps SAS-GNN's active rows alone. The state lies in two buffers that take turns as a step's input and output; a row
// is copied across once, when it freezes.
import type { Csr } from "@graphsure/core";
import type { Compute, KernelArgument, Resident, Workspace } from "@graphsure/kernels";
import type { Advance, DenseLayer, Descent, DescentStart } from "./descent-types.ts";

type Pair<Values> = [current: Resident<Values>, other: Resident<Values>];

function probeArguments(layers: readonly DenseLayer[], output: Float32Array): KernelArgument[] {
  return [
    layers.length,
    ...layers.flatMap(({ weights, bias, relu }) => [bias.length, weights, bias, Number(relu)]),
    output,
  ];
}

/** The arguments with which `readUnits` (c/kernels/units.h) pools, as the graph readout does. */
function poolingArguments(space: Workspace, graphs: DescentStart["graphs"]): () => KernelArgument[] {
  if (!graphs) return () => [null];
  const { starts, pooling, typicalNodes } = graphs;
  const ofSizes = (value: (nodes: number) => number): Resident<Float32Array> =>
    space.constant(new Float32Array(starts.length - 1).map((_, at) => value(starts[at + 1] - starts[at])));
  const scales = pooling === "max" ? null : ofSizes((nodes) => 1 / (pooling === "sum" ? typicalNodes : nodes));
  const [firstRows, logSizes] = [space.constant(starts), ofSizes((nodes) => Math.log(nodes / typicalNodes))];
  return () => [starts.length - 1, firstRows.values, scales?.values ?? null, logSizes.values];
}

/** Gives each node its graph's flag. */
function spreadFlags(units: Int32Array, flags: Uint8Array, starts: Int32Array, out: Int32Array): void {
  for (let at = 0, first = 0; at < units.length; at++) {
    const end = first + starts[units[at] + 1] - starts[units[at]];
    out.fill(flags[at], first, end);
    first = end;
  }
}

/** Writes the graphs' nodes and returns their number. */
function listNodes(units: Int32Array, starts: Int32Array, out: Int32Array): number {
  let count = 0;
  for (let at = 0; at < units.length; at++) {
    const unit = units[at];
    if (unit <= (at > 0 ? units[at - 1] : -1) || unit >= starts.length - 1)
      throw new RangeError("The units must ascend and be in range.");
    for (let node = starts[unit], end = starts[unit + 1]; node < end; node++) out[count++] = node;
  }
  return count;
}

class RowDescent implements Descent {
  private open: Workspace | undefined;
  private readonly start: Omit<DescentStart, "state">;
  private readonly nodes: number;
  private readonly constants: Resident<Float32Array | Int32Array>[];
  private readonly drive: Resident<Float32Array> | undefined;
  private readonly pooling: () => KernelArgument[];
  private readonly states: Pair<Float32Array>;
  /** The active rows are the first `count` of the current list. */
  private readonly lists: Pair<Int32Array>;
  private count: number;
  /** The state in 16 bits, two entries to a word, and the active rows' flags. It is `fresh` while some row is coarse. */
  private packed: { readonly states: Pair<Float32Array>; readonly flags: Resident<Int32Array> } | undefined;
  private fresh = false;

  constructor(space: Workspace, { state, ...start }: DescentStart) {
    const { rows, offsets, indices, values } = start.adjacency;
    if (state.length !== rows * start.width)
      throw new RangeError(`A state of ${state.length} entries does not fit ${rows} nodes of width ${start.width}.`);
    this.open = space;
    this.start = start;
    this.nodes = this.count = rows;
    this.constants = [offsets, indices, values, start.weights].map((array) => space.constant(array));
    this.drive = start.drive && space.constant(start.drive);
    this.pooling = poolingArguments(space, start.graphs);
    this.states = [space.floats(state.length), space.floats(state.length)];
    this.lists = [space.integers(rows), space.integers(rows)];
    this.states[0].values.set(state);
    const all = this.lists[0].values;
    for (let row = 0; row < rows; row++) all[row] = row;
  }

  advance({ units, steps, coarse, probe }: Advance): Float32Array | undefined {
    if (!Number.isInteger(steps) || steps < 0) throw new RangeError(`Cannot take ${steps} steps.`);
    if (coarse && coarse.length !== units.length) throw new RangeError("Each unit needs one coarse flag.");
    this.narrow(units);
    if (coarse?.includes(1)) this.coarsen(units, coarse);
    else this.fresh = false;
    // A graph's probe needs all its rows, so it follows the steps.
    const fused = probe && steps > 0 && !this.start.graphs ? this.outputFor(units, probe) : undefined;
    for (let left = steps; left > 0; left--)
      this.step(probe && fused && left === 1 ? probeArguments(probe, fused) : [null]);
    return fused ?? (probe && this.read(units, probe));
  }

  read(units: Int32Array, layers: readonly DenseLayer[]): Float32Array {
    const output = this.outputFor(units, layers);
    const source = [this.nodes, this.start.width, this.states[0].values, ...this.pooling()];
    this.space.run("readUnits", [...source, units.length, units, ...probeArguments(layers, output)]);
    return output;
  }

  close(): void {
    this.open?.close();
    this.open = undefined;
  }

  private get space(): Workspace {
    if (!this.open) throw new Error("This descent is closed.");
    return this.open;
  }

  private outputFor(units: Int32Array, layers: readonly DenseLayer[]): Float32Array {
    const width = layers.at(-1)?.bias.length ?? this.start.width + (this.start.graphs ? 1 : 0);
    return new Float32Array(units.length * width);
  }

  /** Makes the units' rows the active ones, and freezes the rest. */
  private narrow(units: Int32Array): void {
    const { space, nodes, lists } = this;
    const { width, graphs } = this.start;
    if (!graphs) lists[1].values.set(units);
    const count = graphs ? listNodes(units, graphs.starts, lists[1].values) : units.length;
    const freeze = (columns: number, [current, other]: Pair<Float32Array>): void => {
      const [before, active] = [lists[0].values.subarray(0, this.count), lists[1].values.subarray(0, count)];
      space.run("freezeRows", [nodes, columns, this.count, before, count, active, current.values, other.values]);
    };
    freeze(width, this.states);
    if (this.packed && this.fresh) freeze(Math.ceil(width / 2), this.packed.states);
    lists.reverse();
    this.count = count;
  }

  private coarsen(units: Int32Array, coarse: Uint8Array): void {
    const { space, nodes } = this;
    const { width, graphs } = this.start;
    const words = nodes * Math.ceil(width / 2);
    this.packed ??= { states: [space.floats(words), space.floats(words)], flags: space.integers(nodes) };
    const { states, flags } = this.packed;
    if (graphs) spreadFlags(units, coarse, graphs.starts, flags.values);
    else flags.values.set(coarse);
    if (this.fresh) return;
    space.run("packRows", [nodes, width, this.states[0].values, states[0].values]);
    states[1].values.set(states[0].values);
    this.fresh = true;
  }

  private step(probe: KernelArgument[]): void {
    const { count, states } = this;
    const [offsets, indices, values, weights] = this.constants.map((array) => array.values);
    const packed = this.fresh ? this.packed : undefined;
    this.space.run("sasStepRows", [
      ...[this.nodes, this.start.width, indices.length, offsets, indices, values],
      ...[states[0].values, weights, this.start.step, this.drive?.values ?? null],
      ...[count, this.lists[0].values.subarray(0, count)],
      ...(packed ? [packed.flags.values.subarray(0, count), ...packed.states.map((state) => state.values)] : [null]),
      ...probe,
      states[1].values,
    ]);
    states.reverse();
    packed?.states.reverse();
  }
}

export function startDescent(compute: Compute, start: DescentStart): Descent {
  return new RowDescent(compute.workspace(), start);
}

/** The units whose value is at most the threshold. One whose value is NaN is not kept. */
export function keepAtMost(units: Int32Array, values: Float32Array, threshold: number): Int32Array {
  const kept = new Int32Array(units.length);
  let count = 0;
  // Without a branch, which would often be guessed wrong.
  for (let at = 0; at < units.length; at++) {
    kept[count] = units[at];
    count += +(values[at] <= threshold);
  }
  return kept.subarray(0, count);
}

/** The work of a coarse step as a share of a full one. */
export function coarseCost(adjacency: Csr, width: number): number {
  const edges = adjacency.indices.length / Math.max(1, adjacency.rows);
  return (width + 4 + 0.7 * edges) / (width + edges);
}
