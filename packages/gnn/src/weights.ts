import { InputError, LIMITS, quote, type Random } from "@graphsure/core";
import type { Compute } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Weights } from "./backbone.ts";

export interface StoredTensor {
  readonly shape: readonly number[];
  readonly values: Float32Array;
}

/** Weights as plain arrays, by name. */
export type Snapshot = ReadonlyMap<string, StoredTensor>;

/** A variable that shares its storage with no other tensor, so that it can be updated in place. */
export function ownVariable(values: Float32Array, shape: readonly number[], trainable: boolean): tf.Variable {
  return tf.tidy(() => tf.variable(tf.tensor(values, [...shape]), trainable));
}

/** The live variables of one network. */
export class WeightStore implements Weights {
  private readonly variables = new Map<string, tf.Variable>();
  private readonly source: Random | Snapshot;
  private readonly take: typeof storedValues;

  /** Weights are drawn from `source`, or taken from it: copied, unless nothing will update them. */
  constructor(source: Random | Snapshot, use: "update" | "read" = "update") {
    this.source = source;
    this.take = use === "read" ? storedView : storedValues;
  }

  matrix(
    name: string,
    rows: number,
    columns: number,
    limit: number = Math.sqrt(6 / (rows + columns)),
  ): tf.Variable & tf.Tensor2D {
    return this.create(name, [rows, columns], true, (random) => (2 * random() - 1) * limit) as tf.Variable &
      tf.Tensor2D;
  }

  vector(name: string, length: number, value: number): tf.Variable & tf.Tensor1D {
    return this.create(name, [length], true, () => value) as tf.Variable & tf.Tensor1D;
  }

  state(name: string, length: number, value: number): tf.Variable & tf.Tensor1D {
    return this.create(name, [length], false, () => value) as tf.Variable & tf.Tensor1D;
  }

  /** Makes weights of this store that are taken from `source` and never trained. */
  fixedAt(source: Snapshot): Weights {
    const take = <T>(name: string, shape: number[]): T => this.create(name, shape, false, () => 0, source) as T;
    const vector: Weights["vector"] = (name, length) => take(name, [length]);
    return { matrix: (name, rows, columns) => take(name, [rows, columns]), vector, state: vector };
  }

  private create(
    name: string,
    shape: number[],
    trainable: boolean,
    draw: (random: Random) => number,
    source: Random | Snapshot = this.source,
  ): tf.Variable {
    if (this.variables.has(name))
      throw new InputError(`Two weights are named ${quote(name)}. Give each a name of its own.`);
    const size = tf.util.sizeFromShape(shape);
    if (size > LIMITS.matrixEntries / 4) {
      throw new InputError(
        `The weight ${quote(name)} would have ${size} entries, above the limit of ${LIMITS.matrixEntries / 4}. Use fewer features or a smaller width.`,
      );
    }
    const values =
      typeof source === "function" ? new Float32Array(size).map(() => draw(source)) : this.take(source, name, shape);
    const variable = ownVariable(values, shape, trainable);
    this.variables.set(name, variable);
    return variable;
  }

  get names(): string[] {
    return [...this.variables.keys()];
  }

  get trainable(): tf.Variable[] {
    return [...this.variables.values()].filter((variable) => variable.trainable);
  }

  trainableNamed(pattern: RegExp): tf.Variable[] {
    return [...this.variables].flatMap(([name, variable]) =>
      variable.trainable && pattern.test(name) ? variable : [],
    );
  }

  restore(snapshot: Snapshot): void {
    for (const [name, variable] of this.variables)
      tf.tidy(() => variable.assign(tf.tensor(storedValues(snapshot, name, variable.shape), variable.shape)));
  }

  snapshot(): Snapshot {
    return new Map(
      [...this.variables].map(([name, variable]) => [
        name,
        { shape: variable.shape, values: variable.dataSync<"float32">().slice() },
      ]),
    );
  }

  dispose(): void {
    for (const variable of this.variables.values()) variable.dispose();
    this.variables.clear();
  }
}

export function withStored<T>(compute: Compute, weights: Snapshot, use: (store: WeightStore) => T): T {
  const store = new WeightStore(weights, "read");
  try {
    // Held outside the tidy, which would search every entry of a result for tensors.
    let result: T | undefined;
    compute.run(() =>
      tf.tidy(() => {
        result = use(store);
      }),
    );
    return result as T;
  } finally {
    store.dispose();
    // Frees a device's copy of the inputs, and none of the CPU's buffers.
    compute.trim(Number.POSITIVE_INFINITY);
  }
}

function storedView(snapshot: Snapshot, name: string, shape: number[]): Float32Array {
  const stored = snapshot.get(name);
  if (stored && tf.util.arraysEqual([...stored.shape], shape)) return stored.values;
  const found = stored ? `has the shape [${stored.shape.join(", ")}]` : "is missing";
  throw new InputError(`The network needs the weight ${quote(name)} of shape [${shape.join(", ")}], but it ${found}.`);
}

export function storedValues(snapshot: Snapshot, name: string, shape: number[]): Float32Array {
  return storedView(snapshot, name, shape).slice();
}

/** The same store, with a prefix before every name. */
export function weightsUnder(prefix: string, weights: Weights): Weights {
  return {
    matrix: (name, ...rest) => weights.matrix(prefix + name, ...rest),
    vector: (name, ...rest) => weights.vector(prefix + name, ...rest),
    state: (name, ...rest) => weights.state(prefix + name, ...rest),
  };
}

export function withPrefix(prefix: string, snapshot: Snapshot): Snapshot {
  return new Map([...snapshot].map(([name, tensor]) => [prefix + name, tensor]));
}

/** The weights whose names have the prefix, without it. */
export function snapshotUnder(prefix: string, snapshot: Snapshot): Snapshot {
  return new Map(
    [...snapshot].flatMap(([name, tensor]) => (name.startsWith(prefix) ? [[name.slice(prefix.length), tensor]] : [])),
  );
}
