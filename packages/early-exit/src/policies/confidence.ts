// Leaves once the doubt of an answer is at most threshold * exp(eagerness).
import { type Outputs, selectRows } from "@graphsure/core";
import { LEAVE } from "../policy.ts";
import type { PolicyJob, PolicyKind, PolicyShape } from "./kind.ts";
import { positiveSetting } from "./stored.ts";
import { heedSignal, heldOutUnits, meanOf, scaleOf, unitErrors, unitLosses } from "./units.ts";

/** Doubts are kept within a span below exp(40), so that eagerness can move any threshold past them all. */
const LEAST_DOUBT = 1e-12;
const MOST_DOUBT = 1e4;
/** "Next to nothing": this share of the last exit's loss or error, and this much more. */
const RELATIVE_SLACK = 0.01;
const ABSOLUTE_SLACK = 0.001;
const MOST_ANSWERS = 100_000;

/** 1 - the top probability, or its mean over many labels; or an interval's width, or else a value's change. */
function doubtsOf({ task, head }: PolicyShape, outputs: Outputs, previous: () => Outputs | undefined): Float64Array {
  const { rows, columns, values } = outputs;
  const { mean, deviation } = scaleOf(head);
  const doubts = new Float64Array(rows);
  if (task === "classification") {
    for (let row = 0, at = 0; row < rows; row++) {
      let top = 0;
      for (const end = at + columns; at < end; at++) top = Math.max(top, values[at]);
      doubts[row] = 1 - top;
    }
  } else if (task === "multilabel") {
    for (let row = 0, at = 0; row < rows; row++) {
      let sureness = 0;
      for (const end = at + columns; at < end; at++) sureness += Math.abs(values[at] - 0.5);
      doubts[row] = 0.5 - sureness / columns;
    }
  } else if (columns === 3) {
    for (let row = 0; row < rows; row++) doubts[row] = (values[3 * row + 2] - values[3 * row + 1]) / deviation;
  } else {
    // The first exit has only the mean to differ from, and that is itself a deviation off.
    const before = previous()?.values;
    for (let row = 0; row < rows; row++)
      doubts[row] = Math.abs(values[row] - (before ? before[row] : mean)) / deviation + (before ? 0 : 1);
  }
  for (let row = 0; row < rows; row++) doubts[row] = Math.min(Math.max(doubts[row], LEAST_DOUBT), MOST_DOUBT);
  return doubts;
}

/** The largest doubt met that, as a threshold, keeps both the mean loss and the mean error near the last exit's. */
function loosestThreshold(job: PolicyJob): number {
  const { rows, values: truths } = heldOutUnits(job, Math.ceil(MOST_ANSWERS / job.depths.length));
  const outputs = job.trace().map((stage) => selectRows(stage.outputs, rows));
  const doubts = outputs.slice(0, -1).map((own, exit) => doubtsOf(job, own, () => outputs[exit - 1]));
  const measures = [unitLosses, unitErrors].map((measure) => outputs.map((own) => measure(job, own, truths)));

  // As the threshold rises, a unit moves to each exit at which its doubt is the lowest so far.
  const moves: { doubt: number; row: number; exit: number }[] = [];
  for (let row = 0; row < rows.length; row++) {
    for (let exit = 0, lowest = Number.POSITIVE_INFINITY; exit < doubts.length; exit++) {
      if (!(doubts[exit][row] < lowest)) continue;
      lowest = doubts[exit][row];
      moves.push({ doubt: lowest, row, exit });
    }
  }
  moves.sort((a, b) => a.doubt - b.doubt);

  const exits = new Int32Array(rows.length).fill(doubts.length);
  const slack = measures.map((byExit) => RELATIVE_SLACK * meanOf(byExit[doubts.length]) + ABSOLUTE_SLACK);
  let threshold = (moves[0]?.doubt ?? LEAST_DOUBT) / 2;
  for (const [at, { doubt, row, exit }] of moves.entries()) {
    for (const [which, byExit] of measures.entries())
      slack[which] -= (byExit[exit][row] - byExit[exits[row]][row]) / rows.length;
    exits[row] = exit;
    if (moves[at + 1]?.doubt !== doubt && slack.every((left) => left >= 0)) threshold = doubt;
  }
  return threshold;
}

export const confidence: PolicyKind = {
  async fit(job) {
    await heedSignal(job);
    return { settings: { threshold: loosestThreshold(job) }, weights: new Map() };
  },
  open(data, shape) {
    const threshold = positiveSetting(data, "threshold");
    return {
      name: "confidence",
      decide(view) {
        const doubts = doubtsOf(shape, view.outputs(), () => view.previous());
        const limit = threshold * Math.exp(view.eagerness);
        const choices = new Uint8Array(doubts.length);
        for (let row = 0; row < doubts.length; row++) choices[row] = LEAVE * Number(doubts[row] <= limit);
        return choices;
      },
    };
  },
};
