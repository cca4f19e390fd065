// Predictions as CSV and JSON text, in pieces: a large graph's would not fit in one string.
import type { Label } from "@graphsure/core";
import { toJson } from "../json.ts";
import type { Model } from "../model.ts";
import type { Prediction } from "../predictor/predictions.ts";

const CHARACTERS_PER_PIECE = 1 << 16;

function* inPieces(lines: Iterable<string>): Generator<string> {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < CHARACTERS_PER_PIECE) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

/** An apostrophe goes before text that a spreadsheet would run as a formula; a plain number such as -1 needs none. */
function textCell(text: string): string {
  const safe = /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]?\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function setCell(set: readonly Label[]): string {
  return textCell(set.map((label) => String(label).replace(/[\\|]/g, "\\$&")).join("|"));
}

function* csvLines({ classes, report }: Model, predictions: Map<string, Prediction>): Generator<string> {
  const ofClasses = ["set", ...classes.map((label) => `p_${label}`)];
  const columns = {
    regression: ["value", "lower", "upper"],
    classification: ["label", ...ofClasses],
    multilabel: ofClasses,
  };
  const ends = report.level === "edge" ? (["source", "target"] as const) : [];
  yield ["id", ...columns[report.task], "split", ...ends].map(textCell).join(",");
  for (const [key, prediction] of predictions) {
    const cells = prediction.set
      ? [
          ...(prediction.label === undefined ? [] : [textCell(String(prediction.label))]),
          setCell(prediction.set),
          ...classes.map((label) => prediction.probabilities[String(label)]),
        ]
      : [prediction.value, prediction.lower, prediction.upper];
    yield [textCell(key), ...cells, prediction.split ?? "", ...ends.map((end) => textCell(prediction[end] ?? ""))].join(
      ",",
    );
  }
}

function* jsonLines({ report: { task, alpha } }: Model, predictions: Map<string, Prediction>): Generator<string> {
  yield `${toJson({ task, alpha }, 0).slice(0, -1)},"predictions":[`;
  let left = predictions.size;
  for (const [id, prediction] of predictions) yield `${toJson({ id, ...prediction }, 0)}${--left > 0 ? "," : ""}`;
  yield "]}";
}

export function predictionText(
  format: "csv" | "json",
  model: Model,
  predictions: Map<string, Prediction>,
): Iterable<string> {
  return inPieces((format === "csv" ? csvLines : jsonLines)(model, predictions));
}
