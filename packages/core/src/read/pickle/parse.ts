// Python's pickle format as plain data. A name or a call becomes a record of itself: nothing is looked up or run.
import { InputError } from "../../errors.ts";
import { viewOf } from "../compression.ts";
import type { NamedBytes } from "../options.ts";
import { OPCODE_OF_BYTE, type Opcode } from "./opcodes.ts";

/** A call that Python would make. `callee` is a name such as "numpy.dtype". */
export class PickledCall {
  readonly callee: unknown;
  readonly args: readonly unknown[];
  state: unknown;

  constructor(callee: unknown, args: readonly unknown[]) {
    this.callee = callee;
    this.args = args;
  }
}

/** An array takes about 30 steps, whatever its size. */
const MOST_STEPS = 100_000;

export function unreadablePickle(name: string, cause: string): InputError {
  return new InputError(
    `${name} is cut off, damaged, or not a pickle of plain arrays: ${cause}. Copy or download it again.`,
  );
}

/** Knows only the steps with which NumPy and PyTorch store arrays. Tuples become arrays, and dicts Maps. */
export function parsePickle({ name, bytes }: NamedBytes): unknown {
  const stack: unknown[] = [];
  const marks: number[] = [];
  const memo = new Map<number, unknown>();
  let at = 0;
  const refuse = (cause: string): never => {
    throw unreadablePickle(name, `at byte ${at}, ${cause}`);
  };
  const take = (length: number): Uint8Array => {
    if (length < 0 || at + length > bytes.length) refuse("a part runs past the end");
    at += length;
    return bytes.subarray(at - length, at);
  };
  const whole = (length: number): number => take(length).reduceRight((value, byte) => value * 256 + byte, 0);
  const text = (length: number): string => new TextDecoder().decode(take(length));
  const line = (): string => text(bytes.indexOf(10, at) + 1 - at || -1).trim();
  const pop = (count: number): unknown[] =>
    count >= 0 && count <= stack.length ? stack.splice(stack.length - count) : refuse("a value is missing");
  const popMarked = (): unknown[] => pop(stack.length - (marks.pop() ?? refuse("a mark is missing")));
  const recall = (key: number): unknown => (memo.has(key) ? memo.get(key) : refuse("a value is missing"));
  const setItems = (items: unknown[]): void => {
    const dict = stack.at(-1);
    if (!(dict instanceof Map)) throw unreadablePickle(name, `at byte ${at}, items have no dict`);
    for (let item = 0; item < items.length; item += 2) dict.set(items[item], items[item + 1]);
  };
  const steps: Record<Exclude<Opcode, "STOP">, () => unknown> = {
    PROTO: () => take(1),
    FRAME: () => take(8),
    MARK: () => marks.push(stack.length),
    NONE: () => stack.push(null),
    NEWTRUE: () => stack.push(true),
    NEWFALSE: () => stack.push(false),
    BININT1: () => stack.push(whole(1)),
    BININT2: () => stack.push(whole(2)),
    BININT: () => stack.push(viewOf(take(4)).getInt32(0, true)),
    SHORT_BINUNICODE: () => stack.push(text(whole(1))),
    BINUNICODE: () => stack.push(text(whole(4))),
    SHORT_BINBYTES: () => stack.push(take(whole(1))),
    BINBYTES: () => stack.push(take(whole(4))),
    EMPTY_TUPLE: () => stack.push([]),
    TUPLE1: () => stack.push(pop(1)),
    TUPLE2: () => stack.push(pop(2)),
    TUPLE3: () => stack.push(pop(3)),
    TUPLE: () => stack.push(popMarked()),
    EMPTY_DICT: () => stack.push(new Map()),
    SETITEM: () => setItems(pop(2)),
    SETITEMS: () => setItems(popMarked()),
    MEMOIZE: () => memo.set(memo.size, stack.at(-1)),
    BINPUT: () => memo.set(whole(1), stack.at(-1)),
    BINGET: () => stack.push(recall(whole(1))),
    BINPERSID: () => undefined, // The reference stands for itself.
    GLOBAL: () => stack.push(`${line()}.${line()}`),
    STACK_GLOBAL: () =>
      stack.push(
        pop(2)
          .map((part) => (typeof part === "string" && part.length < 256 ? part : refuse("a name is not short text")))
          .join("."),
      ),
    REDUCE: () => {
      const [callee, args] = pop(2);
      stack.push(Array.isArray(args) ? new PickledCall(callee, args) : refuse("a call has no arguments"));
    },
    BUILD: () => {
      const [call, state] = pop(2);
      stack.push(call instanceof PickledCall ? Object.assign(call, { state }) : refuse("a state has no owner"));
    },
  };
  for (let count = 0; count < MOST_STEPS; count++) {
    const opcode = OPCODE_OF_BYTE.get(whole(1)) ?? refuse("a step is not one that stores an array");
    if (opcode === "STOP") return pop(1)[0];
    steps[opcode]();
  }
  return refuse(`it passes the limit of ${MOST_STEPS} steps`);
}
