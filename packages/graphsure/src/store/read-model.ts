// The saved form of a trained model.
import { InputError, LIMITS } from "@graphsure/core";
import { nestingSchema } from "@graphsure/early-exit/schema";
import { EDGE_MODELS, POOLINGS } from "@graphsure/gnn";
import { z } from "zod";
import type { ModelState } from "../model-state.ts";
import { count, methodReport, scalar, score, texts } from "./conformal-schema.ts";
import { isCalibrator, type ModelFiles } from "./model-files.ts";
import { fromFiles } from "./read-files.ts";
import { encoding, positive, sharedReport } from "./shared-schemas.ts";
import { baseline, recipe, sampling } from "./uncertainty-schema.ts";

const HEADS_OF_TASK = { classification: ["softmax"], multilabel: ["sigmoid"], regression: ["value", "quantile"] };

const depths = z
  .array(count.min(1).max(2000))
  .min(1)
  .refine((list) => list.every((depth, at) => at === 0 || depth > list[at - 1]), "the depths must rise");

const exits = z.object({
  name: z.string(),
  own: z.literal(true).optional(),
  members: z.array(z.object({ prefix: z.string(), depths })).min(1),
  eagerness: z.number(),
  policy: z.record(z.string(), scalar),
  setSize: positive.optional(),
  score,
  nesting: nestingSchema,
});

const description = z
  .object({
    report: z
      .object({
        model: z.string(),
        frozen: z.boolean().optional(),
        head: z.string(),
        anchor: z.string().optional(),
        anchors: count.optional(),
        ensemble: count.optional(),
        mcDropout: count.optional(),
        sampled: z.object({ batchSize: count, neighbours: z.array(count) }).optional(),
        memory: positive.optional(),
        noise: positive.optional(),
        robust: z
          .object({
            radius: positive,
            strictAlpha: z.number(),
            largestRadius: z.number(),
            units: z.record(z.string(), z.array(z.number())),
          })
          .optional(),
        backend: z.string(),
        split: z.string(),
        caveat: z.string().optional(),
        features: texts,
        edgeFeatures: texts,
        leftOut: z.array(z.object({ name: z.string(), reason: z.string(), level: z.literal("edge").optional() })),
        exit: z.object({ name: z.string(), depths, validationDepth: z.number().optional() }).optional(),
        epochs: count,
        bestEpoch: count,
      })
      .and(sharedReport)
      .and(methodReport),
    classes: z.array(scalar).max(LIMITS.classes),
    encoding,
    // A built-in backbone checks its own options, and those of a user's own are only a record.
    backbone: z.object({ name: z.string(), builtIn: z.boolean(), options: z.record(z.string(), z.any()) }),
    readout: z.discriminatedUnion("level", [
      z.object({ level: z.literal("node") }),
      z.object({ level: z.literal("edge"), directed: z.boolean(), model: z.enum(EDGE_MODELS).optional() }),
      z.object({
        level: z.literal("graph"),
        pooling: z.enum(POOLINGS),
        typicalNodes: positive,
        deep: z.object({ width: count.min(1), dropout: z.number().min(0).lt(1) }).optional(),
      }),
    ]),
    knownEdges: z.array(z.number().nullable()).optional(),
    exits: exits.optional(),
    head: z.discriminatedUnion("kind", [
      z.object({ kind: z.enum(["softmax", "sigmoid"]), learnt: count.min(1), classes: count, recipe }),
      z.object({ kind: z.literal("value"), mean: z.number(), deviation: positive, recipe }),
      z.object({ kind: z.literal("quantile"), mean: z.number(), deviation: positive, alpha: positive.lt(1), recipe }),
    ]),
    sampling: sampling.optional(),
    isRaw: z.boolean().optional(),
    baseline,
  })
  .refine(
    ({ head, readout, classes, report }) =>
      HEADS_OF_TASK[report.task].includes(head.kind) &&
      readout.level === report.level &&
      ("classes" in head ? head.classes === classes.length && head.learnt <= head.classes : classes.length === 0),
    { message: "it does not match the task or the classes", path: ["head"] },
  )
  .refine(
    ({ exits, backbone, readout }) =>
      !exits || (backbone.builtIn && backbone.name === "sas" && readout.level !== "edge"),
    {
      message: "exits need the model sas, on nodes or graphs",
      path: ["exits"],
    },
  );

export function fromModelFiles(files: ModelFiles): Promise<ModelState> {
  return fromFiles(files, (raw) => {
    if (isCalibrator(raw))
      throw new InputError("It is a calibrator of another model's outputs. Open it with loadCalibrator.");
    return description;
  });
}
