// Which labelled rows calibrate. Those that shaped the model must not, and only the user knows which they are.
import {
  byPart,
  InputError,
  isMissingValue,
  type Labels,
  PARTS,
  type Part,
  partNamed,
  quote,
  requireAttribute,
  type Target,
  valueAt,
  type Warn,
} from "@graphsure/core";
import type { Source } from "./source.ts";
import { labelsOf, type Truths } from "./truths.ts";

export const DEFAULT_SPLIT: RegExp = /^split$/i;

function partsIn(source: Source, name: string): (Part | undefined)[] {
  const column = requireAttribute(source.items, name, "which was named as the split");
  const known = new Map<unknown, Part | undefined>([[undefined, undefined]]);
  return Array.from({ length: source.items.count }, (_, row) => {
    const value = valueAt(column, row) ?? undefined;
    if (known.has(value)) return known.get(value);
    const part = partNamed(String(value));
    if (!part && !isMissingValue(String(value).trim())) {
      throw new InputError(
        `${source.place(row, name)}: ${quote(value)} is no part of a split. It must be ${PARTS.join(", ")} or empty; if it means something else, rename ${quote(name)}.`,
      );
    }
    known.set(value, part);
    return part;
  });
}

/** Rows marked "test" are kept for measuring if others are marked "calibration", and otherwise calibrate. */
function rowsByPart(source: Source, name: string, labelled: Int32Array, warn: Warn): Record<Part, Int32Array> {
  const parts = partsIn(source, name);
  const isChosen = labelled.some((row) => parts[row] === "calibration");
  const used = (row: number): Part =>
    parts[row] === "test" && !isChosen ? "calibration" : (parts[row] ?? "calibration");
  const rows = byPart((part) => labelled.filter((row) => used(row) === part));
  const seen = parts.filter((part) => part === "train" || part === "validation").length;
  const unmarked = seen - rows.train.length - rows.validation.length;
  if (unmarked > 0)
    warn(
      `${unmarked} rows are marked train or validation in ${quote(name)} but have no label. They get answers, but the guarantee is not theirs.`,
    );
  return rows;
}

/** `split` names the attribute that holds the parts, if the user did. */
export function labelsByPart(source: Source, truths: Truths, split: string | undefined, warn: Warn): Target["labels"] {
  const { attributes, roles, level } = source.items;
  const name = split ?? [...attributes.keys()].find((one) => DEFAULT_SPLIT.test(one) && one !== source.target?.name);
  if (name === undefined && source.outputNames.some((one) => roles.predictions?.includes(one))) {
    warn(
      `These outputs were written by a model, and no attribute "split" says which ${level}s it was trained on. If those calibrate, the guarantee is void: mark them "train" or "validation".`,
    );
  }
  const rows =
    name === undefined
      ? byPart((part) => (part === "calibration" ? truths.rows : new Int32Array(0)))
      : rowsByPart(source, name, truths.rows, warn);
  if (rows.calibration.length === 0) {
    const cause = truths.rows.length === 0 ? "No row has a label" : "Only rows marked train or validation have a label";
    throw new InputError(
      `${cause} in ${quote(source.target?.name)}, so there is nothing to calibrate on. Label a random sample of rows that the model never saw.`,
    );
  }
  return byPart((part): Labels<Part> => ({ part, ...labelsOf(truths, rows[part]) })) as Target["labels"];
}
