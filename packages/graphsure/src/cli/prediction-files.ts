// Predictions as CSV and JSON text, in pieces: a large graph's would not fit in one string.
import { inPieces, type Label, setText } from "@graphsure/core";
import { toJson } from "../json.ts";
import type { Doubted, Prediction } from "../predictor/predictions.ts";
import type { Report } from "../report.ts";

/** A model or a calibrator. */
interface Predicting {
  readonly classes: readonly Label[];
  readonly report: Pick<Report, "task" | "level" | "alpha" | "exit">;
}

/** An apostrophe goes before text that a spreadsheet would run as a formula; a plain number such as -1 needs none. */
export function textCell(text: string): string {
  const safe = /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]?\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** What a model adds to a prediction, by column. */
function doubtCells({
  uncertainty,
  familiarity,
  unfamiliar,
  abstained,
}: Prediction & Partial<Doubted>): [string, unknown][] {
  const { total, ...parts } = uncertainty ?? {};
  const cells = { uncertainty: total, ...parts, familiarity, unfamiliar, abstained };
  return Object.entries(cells).filter(([, cell]) => cell !== undefined);
}

function* csvLines({ classes, report }: Predicting, predictions: Map<string, Prediction>): Generator<string> {
  const ofClasses = ["set", ...classes.map((label) => `p_${label}`)];
  const columns = {
    regression: ["value", "lower", "upper"],
    classification: ["label", ...ofClasses],
    multilabel: ofClasses,
  };
  const extras = report.level === "edge" ? (["source", "target"] as const) : report.exit ? (["depth"] as const) : [];
  const [first] = predictions.values();
  const doubts = first ? doubtCells(first).map(([name]) => name) : [];
  yield ["id", ...columns[report.task], "split", ...extras, ...doubts].map(textCell).join(",");
  for (const [key, prediction] of predictions) {
    const cells = prediction.set
      ? [
          ...(prediction.label === undefined ? [] : [textCell(String(prediction.label))]),
          textCell(setText(prediction.set)),
          ...classes.map((label) => prediction.probabilities[String(label)]),
        ]
      : [prediction.value, prediction.lower, prediction.upper];
    yield [
      textCell(key),
      ...cells,
      prediction.split ?? "",
      ...extras.map((extra) => textCell(String(prediction[extra]))),
      ...doubtCells(prediction).map(([, cell]) => cell),
    ].join(",");
  }
}

function* jsonLines(heading: object, predictions: Map<string, Prediction>): Generator<string> {
  yield `${toJson(heading, 0).slice(0, -1)},"predictions":[`;
  let left = predictions.size;
  for (const [id, prediction] of predictions) yield `${toJson({ id, ...prediction }, 0)}${--left > 0 ? "," : ""}`;
  yield "]}";
}

/** `heading` holds further fields for the JSON object. */
export function predictionText(
  format: "csv" | "json",
  model: Predicting,
  predictions: Map<string, Prediction>,
  heading: object = {},
): Iterable<string> {
  const { task, alpha } = model.report;
  return inPieces(
    format === "csv" ? csvLines(model, predictions) : jsonLines({ task, alpha, ...heading }, predictions),
  );
}
