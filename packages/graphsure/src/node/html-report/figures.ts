// The figures that apply to a run, each with a sentence on how to read it.
import { areSets, type Slice } from "@graphsure/conformal";
import { amount, percent, whole } from "../../words.ts";
import type { Findings } from "./findings.ts";
import { type Content, clipped, html, type Markup, tableOf } from "./markup.ts";
import { type Bar, bandPlot, histogram, lossPlot, reliabilityPlot, slicePlot } from "./plots.ts";

const MOST = { slices: 20, listed: 200, name: 200, bars: 24, epochs: 1000, wholeBars: 60, ticks: 12 };

function figure(title: string, reading: string, chart: Markup, numbers?: Content): Markup {
  const details = numbers && html`<details><summary>The numbers</summary>${numbers}</details>`;
  return html`<figure><figcaption><h3>${title}</h3><p>${reading}</p></figcaption>${chart}${details}</figure>`;
}

function coverageFigure({ audit }: Findings): Content {
  if (audit.coverage === undefined) return undefined;
  const band = audit.band ? " 99% of runs fall in the shaded band." : "";
  return figure(
    "Coverage",
    `The dot was measured, and the dashed line is the aim.${band}`,
    bandPlot(audit.coverage, audit),
  );
}

function sliceFigure({ audit, noun }: Findings, by: string, slices: readonly Slice[]): Content {
  if (slices.length < 2) return undefined;
  const isCut = slices.length > MOST.slices;
  const ordered = isCut ? slices.toSorted((a, b) => a.coverage - b.coverage) : slices;
  const cut = isCut ? ` These are the ${MOST.slices} lowest of ${whole(slices.length)}.` : "";
  const rows = ordered
    .slice(0, MOST.listed)
    .map(({ name, count, coverage, meanSize }) => [
      clipped(name, MOST.name),
      whole(count),
      percent(coverage),
      amount(meanSize),
    ]);
  return figure(
    `Coverage by ${by}`,
    `Each line is a 99% range. A triangle marks one that lies below the aim.${cut}`,
    slicePlot(ordered.slice(0, MOST.slices), audit.alpha),
    tableOf([by, `test ${noun}s`, "coverage", audit.sets ? "mean size" : "mean width"], rows),
  );
}

function barsOf(values: Float64Array, from: number, step: number, count: number): Bar[] {
  const counts = new Array<number>(count).fill(0);
  for (const value of values) counts[Math.min(count - 1, Math.floor((value - from) / step))]++;
  return counts.map((own, at) => ({ from: from + at * step, to: from + (at + 1) * step, share: own / values.length }));
}

function endsOf(values: Float64Array): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** For whole numbers. Very many share their bars. */
function countPlot(values: Float64Array, label: string): Markup {
  const [least, most] = endsOf(values);
  const [from, to] = [Math.min(1, least), Math.max(2, most)];
  const steps = (limit: number): [number, number] => {
    const step = Math.ceil((to - from + 1) / limit);
    return [step, Math.floor((to - from) / step) + 1];
  };
  const [tickStep, tickCount] = steps(MOST.ticks);
  const ticks = Array.from({ length: tickCount }, (_, at) => from + at * tickStep);
  return histogram(barsOf(values, from - 0.5, ...steps(MOST.wholeBars)), label, ticks);
}

function sizeFigure({ answers, unseen, doubts, noun }: Findings): Content {
  if (unseen.length === 0) return undefined;
  const over = `Over the ${whole(unseen.length)} ${noun}s that the promise is for.`;
  if (areSets(answers)) {
    const { members, columns } = answers;
    const sizes = Float64Array.from(unseen, (row) =>
      members.subarray(row * columns, (row + 1) * columns).reduce((size, member) => size + member, 0),
    );
    return figure("Set sizes", `${over} Smaller sets say more.`, countPlot(sizes, "Set size"));
  }
  const widths = Float64Array.from(unseen, (row) => doubts[row]).filter(Number.isFinite);
  if (widths.length === 0) return undefined;
  const [least, most] = endsOf(widths);
  // Widths that differ only by rounding are one.
  const isOne = most - least <= 1e-6 * most;
  const bars = isOne
    ? barsOf(widths, 0, (most || 1) / 5.5, 11)
    : barsOf(widths, least, (most - least) / MOST.bars, MOST.bars);
  const unbounded = widths.length < unseen.length ? ` ${whole(unseen.length - widths.length)} are unbounded.` : "";
  const reading = isOne
    ? `All are ${amount(most)} wide; a model that gives quantiles would let them vary.`
    : "Narrower intervals say more.";
  return figure("Interval widths", `${over} ${reading}${unbounded}`, histogram(bars, "Width"));
}

function reliabilityFigure({ audit: { probabilities } }: Findings): Content {
  if (!probabilities) return undefined;
  const { reliability, ece } = probabilities;
  const rows = reliability.map(({ confidence, accuracy, count }) => [
    percent(confidence),
    percent(accuracy),
    whole(count),
  ]);
  return figure(
    "Reliability",
    `Below the dashed line the model is surer than it should be. The mean gap is ${(100 * ece).toFixed(1)} points. The sets do not rely on this.`,
    reliabilityPlot(reliability),
    tableOf(["top probability", "accuracy", "count"], rows),
  );
}

function trainingFigure({ history, report }: Findings): Content {
  if (history.length < 2 || !("bestEpoch" in report)) return undefined;
  const step = Math.ceil(history.length / MOST.epochs);
  const validation = history[0].validationLoss === undefined ? "" : ", and the thick one on validation";
  const kept = report.ensemble ? "The members follow one another." : "The dashed epoch was kept.";
  return figure(
    "Training",
    `The thin line is the loss in training${validation}. ${kept}`,
    lossPlot(
      history.filter((_, at) => at % step === 0),
      report.ensemble ? undefined : report.bestEpoch,
    ),
  );
}

function depthFigure({ solution: { reading }, unseen, noun }: Findings): Content {
  const { depths } = reading;
  if (!depths || unseen.length === 0) return undefined;
  const own = Float64Array.from(unseen, (row) => depths[row]);
  return figure("Exit depths", `The steps that each ${noun} took before it answered.`, countPlot(own, "Depth"));
}

export function figuresOf(findings: Findings): Content[] {
  const { byGroup, byClass, byDegree, byCommunity } = findings.audit;
  const slices = { group: byGroup, class: byClass, degree: byDegree, community: byCommunity };
  return [
    coverageFigure(findings),
    ...Object.entries(slices).map(([by, own]) => sliceFigure(findings, by, own)),
    sizeFigure(findings),
    reliabilityFigure(findings),
    trainingFigure(findings),
    depthFigure(findings),
  ].filter(Boolean);
}
