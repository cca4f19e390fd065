// The saved form of a head, of anchors and ensembles, and of the uncertainty of held-out rows.
import { LEVELS, LIMITS } from "@graphsure/core";
import { ANCHOR_PLACES, ANCHOR_RULES, type HeadRecipe, type Sampling } from "@graphsure/gnn";
import { z } from "zod";
import type { Baseline } from "../uncertainty/baseline.ts";
import { FLAG_MEASURES } from "../uncertainty/predict-options.ts";
import { count } from "./conformal-schema.ts";
import { positive } from "./shared-schemas.ts";

const numbers = z.array(z.number());

export const recipe: z.ZodOptional<z.ZodType<HeadRecipe>> = z
  .object({
    name: z.string(),
    own: z.literal(true).optional(),
    // A built-in head checks its own options, and those of a user's own are only a record.
    options: z.record(z.string(), z.any()).optional(),
    target: z.object({
      task: z.enum(["classification", "regression", "multilabel"]),
      level: z.enum(LEVELS),
      alpha: positive.lt(1),
      counts: z.array(count).max(LIMITS.classes),
      mean: z.number(),
      deviation: positive,
      span: positive,
    }),
  })
  .optional();

export const sampling: z.ZodType<Sampling> = z.object({
  anchor: z
    .object({
      place: z.enum(ANCHOR_PLACES),
      count: count.min(2).max(1000),
      after: count.min(1).max(1000).optional(),
      rule: z.enum(ANCHOR_RULES).optional(),
    })
    .optional(),
  members: count.min(2).max(100).optional(),
  dropoutPasses: count.min(2).max(1000).optional(),
  isScaled: z.boolean().optional(),
});

export const baseline: z.ZodType<Baseline> = z.object({
  residual: z.number(),
  cuts: numbers,
  confidence: z.number().optional(),
  calibration: z.object({ measures: z.partialRecord(z.enum(FLAG_MEASURES), numbers), errors: numbers }),
});
