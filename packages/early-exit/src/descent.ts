// Steps SAS-GNN's active rows alone. The state lies in two buffers that take turns as a step's input and output; a row
// is copied across once, when it freezes.
import type { Csr } from "@graphsure/core";
import type { Compute, KernelArgument, Resident, Workspace } from "@graphsure/kernels";
import type { Advance, DenseLayer, Descent, DescentStart } from "./descent-types.ts";

type Pair<Values> = [current: Resident<Values>, other: Resident<Values>];

/** Some of the active rows, all in one precision. */
interface Pass {
  readonly list: Resident<Int32Array>;
  readonly start: number;
  readonly end: number;
  readonly coarse: boolean;
}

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
function flagsOfNodes(units: Int32Array, flags: Uint8Array, starts: Int32Array, nodes: number): Uint8Array {
  const spread = new Uint8Array(nodes);
  for (let at = 0, first = 0; at < units.length; at++) {
    const end = first + starts[units[at] + 1] - starts[units[at]];
    spread.fill(flags[at], first, end);
    first = end;
  }
  return spread;
}

/** Writes the rows whose flag is `wanted`, from `start` on, and returns where they end. It may write one more. */
function listFlagged(rows: Int32Array, flags: Uint8Array, wanted: boolean, out: Int32Array, start: number): number {
  let end = start;
  for (let at = 0; at < flags.length; at++) {
    out[end] = rows[at];
    end += +((flags[at] !== 0) === wanted);
  }
  return end;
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
  /** The state in 16 bits, two entries to a word. It is `fresh` while some row is coarse. */
  private packed: Pair<Float32Array> | undefined;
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
    this.lists = [space.integers(rows + 1), space.integers(rows + 1)];
    this.states[0].values.set(state);
    const all = this.lists[0].values;
    for (let row = 0; row < rows; row++) all[row] = row;
  }

  advance({ units, steps, coarse, probe }: Advance): Float32Array | undefined {
    if (!Number.isInteger(steps) || steps < 0) throw new RangeError(`Cannot take ${steps} steps.`);
    if (coarse && coarse.length !== units.length) throw new RangeError("Each unit needs one coarse flag.");
    this.narrow(units);
    const passes = this.passesFor(units, coarse);
    // A probe that needs whole graphs, or the rows of two passes, follows the steps.
    const fused =
      probe && steps > 0 && !this.start.graphs && passes.length === 1 ? this.outputFor(units, probe) : undefined;
    for (let left = steps; left > 0; left--) {
      for (const pass of passes) this.step(pass, probe && fused && left === 1 ? probeArguments(probe, fused) : [null]);
      this.states.reverse();
      this.packed?.reverse();
    }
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
    if (this.packed && this.fresh) freeze(Math.ceil(width / 2), this.packed);
    lists.reverse();
    this.count = count;
  }

  /** Coarse rows and full ones take separate passes, since together their two states would not fit in the cache. */
  private passesFor(units: Int32Array, coarse: Uint8Array | undefined): Pass[] {
    const { count, lists } = this;
    if (!coarse?.includes(1)) {
      this.fresh = false;
      return [{ list: lists[0], start: 0, end: count, coarse: false }];
    }
    if (!this.fresh) this.pack();
    if (!coarse.includes(0)) return [{ list: lists[0], start: 0, end: count, coarse: true }];
    const { graphs } = this.start;
    const flags = graphs ? flagsOfNodes(units, coarse, graphs.starts, count) : coarse;
    const middle = listFlagged(lists[0].values, flags, false, lists[1].values, 0);
    listFlagged(lists[0].values, flags, true, lists[1].values, middle);
    return [
      { list: lists[1], start: 0, end: middle, coarse: false },
      { list: lists[1], start: middle, end: count, coarse: true },
    ];
  }

  private pack(): void {
    const { space, nodes } = this;
    const words = nodes * Math.ceil(this.start.width / 2);
    this.packed ??= [space.floats(words), space.floats(words)];
    space.run("packRows", [nodes, this.start.width, this.states[0].values, this.packed[0].values]);
    this.packed[1].values.set(this.packed[0].values);
    this.fresh = true;
  }

  private step({ list, start, end, coarse }: Pass, probe: KernelArgument[]): void {
    const [offsets, indices, values, weights] = this.constants.map((array) => array.values);
    const [packed, nextPacked] = this.packed && this.fresh ? this.packed.map((state) => state.values) : [null, null];
    const matrix = [this.nodes, this.start.width, indices.length, offsets, indices, values];
    const model = [this.states[0].values, weights, this.start.step, this.drive?.values ?? null];
    const rows = [end - start, list.values.subarray(start, end), coarse ? packed : null, nextPacked];
    this.space.run("sasStepRows", [...matrix, ...model, ...rows, ...probe, this.states[1].values]);
  }
}

export function startDescent(compute: Compute, start: DescentStart): Descent {
  return new RowDescent(compute.workspace(), start);
}

/**
 * The work of a coarse step as a share of a full one, counted in edges of a full step. A row's products cost about
 * `width` of them, and packing it 4. Of an edge's cost, 0.6 follows the cache lines that it reads.
 */
export function coarseCost(adjacency: Csr, width: number): number {
  const edges = adjacency.indices.length / Math.max(1, adjacency.rows);
  const lines = Math.ceil(width / 32) / Math.ceil(width / 16);
  return (width + 4 + (0.4 + 0.6 * lines) * edges) / (width + edges);
}
