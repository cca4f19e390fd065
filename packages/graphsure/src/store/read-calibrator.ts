// The saved form of a calibrator.
import { InputError, LIMITS } from "@graphsure/core";
import { z } from "zod";
import { VALUE_FIELDS } from "../calibrate/read-outputs.ts";
import type { CalibratorState } from "../calibrate/state.ts";
import { count, methodReport, scalar, unbounded } from "./conformal-schema.ts";
import { isCalibrator, type ModelFiles } from "./model-files.ts";
import { fromFiles } from "./read-files.ts";
import { encoding, sharedReport } from "./shared-schemas.ts";

const description = z
  .object({
    kind: z.literal("calibrator"),
    report: z.object({ rank: count, threshold: unbounded }).and(sharedReport).and(methodReport),
    classes: z.array(scalar).max(LIMITS.classes),
    fields: z.array(z.enum(VALUE_FIELDS)),
    encoding: encoding.optional(),
    marks: z.array(z.int32()).optional(),
  })
  .refine(
    ({ report, classes, fields }) =>
      report.task === "regression"
        ? classes.length === 0 && (fields.includes("value") || (fields.includes("lower") && fields.includes("upper")))
        : classes.length > 0,
    { message: "the outputs do not match it", path: ["report", "task"] },
  );

export function fromCalibratorFiles(files: ModelFiles): Promise<CalibratorState> {
  return fromFiles(files, (raw) => {
    if (!isCalibrator(raw)) throw new InputError("It is a trained model. Open it with load.");
    return description;
  });
}
