// A node, edge or graph in words.
import { areSets } from "@graphsure/conformal";
import { keyOf, outputRow } from "@graphsure/core";
import type { ShownRow } from "../../report-data.ts";
import { amount } from "../../words.ts";
import type { Findings } from "./findings.ts";
import { clipped } from "./markup.ts";

const LONGEST = { key: 200, name: 60, list: 200 };

export function headingsOf({ noun, answers }: Findings): string[] {
  return [noun, areSets(answers) ? "set" : "interval", "truth", "split", "doubt"];
}

/** As many as fit, and the number of the others. */
function listed(texts: readonly string[]): string {
  let [count, length] = [0, 0];
  while (count < texts.length && length + texts[count].length <= LONGEST.list) length += texts[count++].length + 2;
  return texts.slice(0, count).join(", ") + (count < texts.length ? `, and ${texts.length - count} more` : "");
}

/** With digits enough to tell the ends of the interval apart. */
function within(lower: number, upper: number): (value: number) => string {
  const digits = Math.ceil(Math.log10(Math.max(-lower, upper) / (upper - lower))) + 3;
  return (value) => amount(value, Number.isFinite(digits) ? Math.min(15, Math.max(4, digits)) : 4);
}

export function rowTeller(findings: Findings): (row: number) => ShownRow {
  const { solution, answers, labels, doubts, partOf } = findings;
  const [{ estimates }, { task }, { level, graph }] = [solution.scored, solution.method, solution.scene.items];
  const names = solution.classes.map((label) => clipped(String(label), LONGEST.name));
  const labelAt = new Int32Array(doubts.length).fill(-1);
  for (const [at, row] of labels.rows.entries()) labelAt[row] = at;
  const marked = (truth: string, isHeld: boolean): string => (isHeld ? truth : `${truth} (missed)`);

  function answerAndTruth(row: number): [string, string] {
    const [own, at] = [outputRow(estimates, row), labelAt[row]];
    if (!areSets(answers)) {
      const [lower, upper, truth] = [answers.lower[row], answers.upper[row], labels.values[at]];
      const text = within(lower, upper);
      const interval = `${text(lower)} to ${text(upper)} (estimate ${text(own[0])})`;
      return [interval, at < 0 ? "" : marked(text(truth), lower <= truth && truth <= upper)];
    }
    const isMember = (label: number): boolean => answers.members[row * names.length + label] === 1;
    const set = [...names.keys()].filter(isMember).sort((a, b) => own[b] - own[a]);
    const isTrue = (label: number): boolean =>
      task === "multilabel" ? labels.values[at * names.length + label] === 1 : labels.values[at] === label;
    const truths = at < 0 ? [] : [...names.keys()].filter(isTrue);
    return [
      listed(set.map((label) => `${names[label]} (${Math.round(100 * own[label])}%)`)) || "(empty)",
      listed(truths.map((label) => marked(names[label], isMember(label)))),
    ];
  }

  return (row) => {
    const ends = level === "edge" ? ` (${keyOf(graph, graph.sources[row])}, ${keyOf(graph, graph.targets[row])})` : "";
    const rounded = Number(areSets(answers) ? doubts[row].toFixed(3) : doubts[row].toPrecision(4));
    // JSON has no infinity.
    const doubt = Math.min(Number.MAX_VALUE, rounded);
    return [clipped(findings.keyOf(row) + ends, LONGEST.key), ...answerAndTruth(row), partOf(row) ?? "", doubt];
  };
}
