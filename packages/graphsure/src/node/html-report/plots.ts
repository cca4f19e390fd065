// The kinds of chart, as SVG. Each is as wide as a phone, and takes its colours from the page's theme.
import type { Audit, Slice } from "@graphsure/conformal";
import type { Epoch } from "@graphsure/gnn";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { percent } from "../../words.ts";
import { clipped, Markup } from "./markup.ts";
import { coverageRange } from "./verdict.ts";

const [WIDTH, HEIGHT, ROW_HEIGHT] = [360, 210, 20];
const [MAIN, SECOND, MUTED, BAND] = ["main", "second", "muted", "band"].map((name) => `var(--${name})`);
const DASHED = { stroke: MUTED, strokeDasharray: "4 3" };
/** Losses that span more than this factor get a log scale. */
const STEEP = 20;
const LONGEST_NAME = 18;
const CHARACTER_WIDTH = 6.6;

const asPercent = (share: number): string => `${Number((100 * share).toPrecision(6))}%`;

function draw(description: string, options: Plot.PlotOptions): Markup {
  const { document } = parseHTML("<html></html>");
  const svg = Plot.plot({ document, width: WIDTH, height: HEIGHT, marginBottom: 38, marginLeft: 46, ...options });
  svg.querySelector("style")?.remove();
  for (const [name, value] of Object.entries({ role: "img", "aria-label": description, "font-size": "12" }))
    svg.setAttribute(name, value);
  return new Markup(svg.outerHTML);
}

const across = (label: string, more: Plot.ScaleOptions = {}): Plot.ScaleOptions => ({
  label,
  labelAnchor: "center",
  labelArrow: "none",
  ticks: 5,
  ...more,
});
const upward = (label: string, more: Plot.ScaleOptions = {}): Plot.ScaleOptions => ({
  label,
  labelArrow: "none",
  ticks: 5,
  grid: true,
  ...more,
});

export function bandPlot(coverage: number, { alpha, band }: Audit): Markup {
  const marked = [coverage, 1 - alpha, band?.lower ?? coverage, band?.upper ?? coverage];
  const [least, most] = [Math.min(...marked), Math.max(...marked)];
  const margin = Math.max(0.01, (most - least) / 2);
  return draw(`Coverage of ${percent(coverage)}`, {
    height: 120,
    marginTop: 24,
    marginLeft: 24,
    marginRight: 24,
    x: across("Coverage", { domain: [Math.max(0, least - margin), Math.min(1, most + margin)], tickFormat: asPercent }),
    marks: [
      band && Plot.rectX([band], { x1: "lower", x2: "upper", fill: BAND }),
      Plot.ruleX([1 - alpha], DASHED),
      Plot.dotX([coverage], { r: 7, fill: MAIN }),
      Plot.textX([coverage], { text: percent, frameAnchor: "top", dy: -18, fontWeight: "bold" }),
    ],
  });
}

/** A slice whose whole range is below the aim gets another shape as well as another colour. */
export function slicePlot(slices: readonly Slice[], alpha: number): Markup {
  const names = slices.map(({ name }) => clipped(name.replace(/\s+/g, " "), LONGEST_NAME));
  const rows = slices.map((slice, at) => {
    const [lower, upper] = coverageRange(slice);
    return { at, lower, upper, coverage: slice.coverage, isShort: upper < 1 - alpha };
  });
  const colour = ({ isShort }: (typeof rows)[number]): string => (isShort ? SECOND : MAIN);
  const least = Math.min(1 - alpha, ...rows.map(({ lower }) => lower));
  return draw("Coverage of each part, as in the table below", {
    height: 48 + ROW_HEIGHT * slices.length,
    marginTop: 6,
    marginLeft: 20 + CHARACTER_WIDTH * Math.max(...names.map(({ length }) => length)),
    x: across("Coverage", { domain: [Math.max(0, least - 0.02), 1], ticks: 4, tickFormat: asPercent, grid: true }),
    y: { type: "point", label: null, tickSize: 0, tickPadding: 10, tickFormat: (at: number) => names[at] },
    marks: [
      Plot.ruleX([1 - alpha], DASHED),
      Plot.ruleY(rows, { y: "at", x1: "lower", x2: "upper", stroke: colour, strokeWidth: 2 }),
      Plot.dot(rows, {
        y: "at",
        x: "coverage",
        r: 4,
        fill: colour,
        symbol: ({ isShort }: (typeof rows)[number]) => (isShort ? "triangle" : "circle"),
      }),
    ],
  });
}

export interface Bar {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/** `ticks` are for bars that stand on whole numbers. */
export function histogram(bars: readonly Bar[], label: string, ticks?: readonly number[]): Markup {
  return draw(`The share at each ${label.toLowerCase()}`, {
    x: across(label, ticks && { ticks: [...ticks], tickFormat: "d" }),
    y: upward("Share", { tickFormat: asPercent }),
    marks: [
      Plot.rectY(bars, { x1: "from", x2: "to", y: "share", fill: MAIN, insetLeft: 0.5, insetRight: 0.5 }),
      Plot.ruleY([0]),
    ],
  });
}

export function reliabilityPlot(bins: NonNullable<Audit["probabilities"]>["reliability"]): Markup {
  const axis = { domain: [0, 1], tickFormat: asPercent };
  return draw("Accuracy against the top probability", {
    height: 260,
    marginTop: 28,
    x: across("Top probability", axis),
    y: upward("Accuracy", axis),
    r: { range: [2, 9] },
    marks: [
      Plot.line([0, 1], { x: Plot.identity, y: Plot.identity, ...DASHED }),
      Plot.dot(bins, { x: "confidence", y: "accuracy", r: "count", fill: MAIN }),
    ],
  });
}

export function lossPlot(history: readonly Epoch[], bestEpoch: number | undefined): Markup {
  const validated = history.filter(({ validationLoss }) => validationLoss !== undefined);
  const losses = history.flatMap(({ trainLoss, validationLoss = trainLoss }) => [trainLoss, validationLoss]);
  const isSteep = Math.min(...losses) > 0 && Math.max(...losses) > STEEP * Math.min(...losses);
  return draw("The loss at each epoch", {
    marginTop: 28,
    x: across("Epoch", { tickFormat: (epoch: number) => (Number.isInteger(epoch) ? String(epoch) : "") }),
    y: isSteep ? upward("Loss, on a log scale", { type: "log", tickFormat: "~g" }) : upward("Loss"),
    marks: [
      bestEpoch === undefined ? undefined : Plot.ruleX([bestEpoch], DASHED),
      Plot.line(history, { x: "epoch", y: "trainLoss", stroke: MAIN, strokeWidth: 1 }),
      Plot.line(validated, { x: "epoch", y: "validationLoss", stroke: SECOND, strokeWidth: 2.5 }),
    ],
  });
}
