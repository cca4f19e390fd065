// One batch's way through the exits.
import { type DenseMatrix, InputError, type Outputs, once, quote, selectRows } from "@graphsure/core";
import { allRows, type Batch } from "@graphsure/gnn";
import type { DenseLayer, Descent } from "../descent-types.ts";
import { sasSettings } from "../ladder.ts";
import { COARSE, type ExitPolicy, type ExitView, LEAVE, STAY } from "../policy.ts";
import type { Exit, OpenLadder } from "./open-ladder.ts";
import { scatter } from "./scatter.ts";

/** A view with the raw outputs of the exit's head, and of the Gumbel gate if there is one. */
export interface Arrival extends ExitView {
  raw(): Float32Array;
  readonly logits?: Float32Array;
}

export interface Route {
  readonly policy?: ExitPolicy;
  readonly eagerness: number;
}

/** For each unit, the depth that it reached and its raw outputs there. */
export interface Finished {
  readonly depths: Int32Array;
  readonly raw: Float32Array;
}

export interface Walk {
  /** Runs the units that have not left to the next exit; nothing once all have. */
  advance(): Arrival | undefined;
  /** Lets the units at the exit leave or go on, as an `ExitPolicy` answers. Without it they all go on. */
  settle(decisions: Uint8Array): void;
  finish(): Finished;
  /** Hands its memory on to the next walk. */
  close(): void;
}

/** Keeps the first `width` of its inputs. */
function identityLayer(inputs: number, width: number): DenseLayer {
  const weights = new Float32Array(inputs * width).map((_, at) => Number(at % (width + 1) === 0));
  return { weights, bias: new Float32Array(width), relu: false };
}

export function startWalk({ ladder, reader, exits, depths, gate }: OpenLadder, batch: Batch, eagerness: number): Walk {
  const [{ width }, count] = [sasSettings(ladder), batch.rows.length];
  const stateWidth = width + Number(ladder.readout.level === "graph");
  const rawAt = ({ layers, top }: Exit, units: Int32Array): Float32Array => {
    const values = descent.read(units, layers);
    return top ? top(values, batch) : values;
  };
  const [reached, memory] = [new Int32Array(count), new Float64Array(count)];
  const latest = new Float32Array(gate ? 0 : count * reader.width);
  let [exit, rows] = [-1, allRows(count)];
  let coarse: Uint8Array | undefined;
  let descent: Descent;
  let [outputs, earlier]: (Outputs | undefined)[] = [];
  let places: (() => Int32Array) | undefined;

  function advance(): Arrival | undefined {
    if (rows.length === 0 || exit + 1 === exits.length) return undefined;
    const own = exits[++exit];
    const { steps, start, layers, top } = own;
    if (start) {
      descent?.close();
      descent = start(batch);
    }
    const probe = gate ? (exit + 1 < exits.length ? gate : undefined) : top ? undefined : layers;
    const [units, kept] = [rows, places];
    const probed = descent.advance({ units, steps, coarse, probe });
    [earlier, outputs, places] = [outputs, undefined, undefined];
    const raw = once(() => (gate || top ? rawAt(own, units) : (probed as Float32Array)));
    if (!gate) scatter(latest, units, raw());
    return {
      exit,
      depths,
      rows: units,
      eagerness,
      memory,
      logits: gate && probed,
      raw,
      outputs() {
        outputs ??= reader.read(raw());
        return outputs;
      },
      previous: once(() => earlier && (kept ? selectRows(earlier, kept()) : earlier)),
      states: once((): DenseMatrix => {
        const values = descent.read(
          units,
          layers.length > 1 ? layers.slice(0, -1) : [identityLayer(stateWidth, width)],
        );
        return { rows: units.length, columns: width, values };
      }),
    };
  }

  function settle(decisions: Uint8Array): void {
    rows = stayers(rows, decisions, reached, depths[exit]);
    const kept = rows.length;
    const wasCoarse = coarse;
    const from = once(() => placesOfStayers(decisions, kept));
    places = from;
    if (wasCoarse || decisions.includes(COARSE))
      coarse = new Uint8Array(from().map((at) => wasCoarse?.[at] || +(decisions[at] === COARSE)));
  }

  function finish(): Finished {
    for (let at = 0; at < rows.length; at++) reached[rows[at]] = depths[exit];
    return { depths: reached, raw: gate ? rawAt(exits[0], allRows(count)) : latest };
  }

  return { advance, settle, finish, close: () => descent?.close() };
}

/** Notes that all the rows reached this depth. It has no branch, which would often be guessed wrong. */
function stayers(rows: Int32Array, decisions: Uint8Array, reached: Int32Array, depth: number): Int32Array {
  const going = new Int32Array(rows.length);
  let kept = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    going[kept] = row;
    reached[row] = depth;
    kept += (decisions[at] & LEAVE) ^ 1;
  }
  return going.subarray(0, kept);
}

function placesOfStayers(decisions: Uint8Array, count: number): Int32Array {
  const places = new Int32Array(count + 1);
  for (let at = 0, kept = 0; at < decisions.length; at++) {
    places[kept] = at;
    kept += (decisions[at] & LEAVE) ^ 1;
  }
  return places.subarray(0, count);
}

/** A user's policy, with its answers checked. */
export function checked(policy: ExitPolicy): ExitPolicy {
  return {
    name: policy.name,
    decide(view) {
      const decisions = policy.decide(view);
      const isValid = (decision: number): boolean => decision === STAY || decision === LEAVE || decision === COARSE;
      if (decisions?.length === view.rows.length && Array.from(decisions).every(isValid)) return decisions;
      throw new InputError(
        `The exit policy ${quote(policy.name)} must answer 0, 1 or 2 for each of the ${view.rows.length} rows at exit ${view.exit}.`,
      );
    },
  };
}

/** Asks the policy, except at the last exit. */
export function follow(walk: Walk, arrival: Arrival, { policy }: Route): void {
  if (!policy || arrival.exit + 1 === arrival.depths.length) return;
  const decisions = policy.decide(arrival);
  walk.settle(decisions instanceof Uint8Array ? decisions : Uint8Array.from(decisions));
}
