// Leaves once the doubt of an answer is at most threshold * exp(eagerness).
import { meanOf, selectRows } from "@graphsure/core";
import { LEAVE } from "../policy.ts";
import { doubtsOf, LEAST_DOUBT } from "./doubts.ts";
import type { PolicyJob, PolicyKind } from "./kind.ts";
import { positiveSetting } from "./stored.ts";
import { heedSignal, heldOutUnits, unitErrors, unitLosses } from "./units.ts";

/** "Next to nothing": this share of the last exit's loss or error, and this much more. */
const RELATIVE_SLACK = 0.01;
const ABSOLUTE_SLACK = 0.001;
const MOST_ANSWERS = 100_000;
const CLEARANCE = 1.001;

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
    const next = moves[at + 1]?.doubt ?? Number.POSITIVE_INFINITY;
    // Just above the doubt, so that another backend's rounding does not move this unit.
    if (next !== doubt && slack.every((left) => left >= 0)) threshold = Math.min(doubt * CLEARANCE, (doubt + next) / 2);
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
