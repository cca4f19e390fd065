// The one form that a table, a graph's attributes and plain arrays are brought to.
import type { Column, Items, Label, Level, Outputs, Task } from "@graphsure/core";

/** Probabilities or logits as they were given. They may be the user's own array, so they are never written to. */
export interface ClassOutputs {
  readonly kind: "classes";
  readonly areLogits: boolean;
  readonly matrix: Outputs;
  /** Undefined where the outputs have only positions. */
  readonly classes: readonly Label[] | undefined;
  /** The column or attribute that holds a class's output. */
  nameOf(position: number): string;
}

export interface NamedNumbers {
  readonly name: string;
  readonly values: Float64Array;
}

export interface ValueOutputs {
  readonly kind: "values";
  readonly value?: NamedNumbers;
  readonly lower?: NamedNumbers;
  readonly upper?: NamedNumbers;
  readonly scale?: NamedNumbers;
}

export interface Source {
  readonly items: Items;
  readonly outputs: ClassOutputs | ValueOutputs;
  /** The attributes that hold the outputs. */
  readonly outputNames: readonly string[];
  readonly target?: { readonly name: string; readonly column: Column };
  /** Where a row, or one of its values, is. It starts a message. */
  place(row: number, name?: string): string;
}

/** What to look for in an input. */
export interface Wanted {
  readonly task?: Task;
  readonly level?: Level;
  readonly target?: string;
  /** True when a calibrator is applied, to rows that need no labels. */
  readonly isApplying?: boolean;
  /** Other attributes to read: the split, groups, weights and features. */
  readonly others: readonly string[];
  /** For flat arrays that come without classes. */
  readonly classCount?: number;
}
