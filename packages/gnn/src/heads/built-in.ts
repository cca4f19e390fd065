// What the library's own heads have in common, and what they may do that the public interface does not offer.
import { checkOptions, InputError, optionName, type Rule, type Task, withDefaults } from "@graphsure/core";
import { plainLoss } from "@graphsure/kernels";
import { allRows } from "../batches.ts";
import type { Head, HeadParts, HeadTarget } from "./head.ts";

export interface OwnParts extends HeadParts {
  /** To be saved in place of the head's, where their defaults depend on the target. */
  readonly options?: Head["options"];
  /** Whether it sees and gives numbers in their own unit. */
  readonly isUnscaled?: boolean;
  /** For the weights named "flow.…", which never decay: a loss to train them alone, first, and with `refits` last too. */
  readonly flows?: { readonly loss: HeadParts["loss"]; readonly refits?: boolean };
  /** One raw output from those of several networks, each of which ran `passes` times. */
  pool?(samples: readonly Float32Array[], passes: number): Float32Array;
}

export interface HeadKind<Options> {
  readonly name: string;
  readonly tasks: readonly Task[];
  readonly defaults: Options;
  readonly rules: Record<keyof Options, Rule>;
  create(target: HeadTarget, options: Options): OwnParts;
}

const TARGETS: Record<Task, string> = { regression: "numbers", classification: "classes", multilabel: "many labels" };

const builtIns = new WeakSet<Head>();

export function checkHeadTask(name: string, tasks: readonly Task[], task: Task): void {
  if (tasks.includes(task)) return;
  const suited = tasks.map((one) => TARGETS[one]).join(" or ");
  throw new InputError(
    `${optionName("head")} is ${name}, which is for ${suited}, but the target has ${TARGETS[task]}. Leave it out, or set ${optionName("task")}.`,
  );
}

/** A head that its name and options alone make again, so that a saved model needs no code for it. */
export function builtInHead<Options extends object>(kind: HeadKind<Options>, given: Partial<Options>): Head {
  const { name, tasks, defaults, rules } = kind;
  checkOptions(`The head ${name}`, given, rules);
  const options = withDefaults(defaults, given);
  const head = Object.freeze({
    name,
    options: options as Head["options"],
    create(target: HeadTarget): OwnParts {
      checkHeadTask(name, tasks, target.task);
      return kind.create(target, options);
    },
  });
  builtIns.add(head);
  return head;
}

export function isBuiltInHead(head: Head): boolean {
  return builtIns.has(head);
}

export function labelledRows(targets: Float64Array): Int32Array {
  return allRows(targets.length).filter((row) => !Number.isNaN(targets[row]));
}

/** The loss of the row whose raw outputs start at `at`. It writes its derivatives to the same places of `slopes`. */
export type RowLoss = (truth: number, raw: Float32Array, at: number, slopes: Float32Array) => number;

/** The mean over the labelled rows. */
export function meanRowLoss(rowLoss: RowLoss): HeadParts["loss"] {
  return (targets) => {
    const rows = labelledRows(targets);
    return (outputs) =>
      plainLoss(outputs, (raw, slopes) => {
        let sum = 0;
        for (const row of rows) sum += rowLoss(targets[row], raw, row * outputs.shape[1], slopes);
        const share = 1 / Math.max(1, rows.length);
        for (let at = 0; at < slopes.length; at++) slopes[at] *= share;
        return sum * share;
      });
  };
}

/** One number for each row of `width` raw outputs, given the place of the row's first. */
export function overRows(raw: Float32Array, width: number, value: (at: number) => number): Float64Array {
  return new Float64Array(raw.length / width).map((_, row) => value(row * width));
}

/** Reads each row as a value and two ends, which are put in order. */
export function readEnds(
  width: number,
  ofRow: (raw: Float32Array, at: number) => readonly number[],
): HeadParts["read"] {
  return (raw) => {
    const rows = raw.length / width;
    const values = new Float64Array(3 * rows);
    for (let row = 0; row < rows; row++) {
      const [value, lower, upper] = ofRow(raw, row * width);
      values[3 * row] = value;
      values[3 * row + 1] = Math.min(lower, upper);
      values[3 * row + 2] = Math.max(lower, upper);
    }
    return { rows, columns: 3, values };
  };
}

export function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

export function sigmoid(x: number): number {
  return 1 / (1 + Math.exp(-x));
}
