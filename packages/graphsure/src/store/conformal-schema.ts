// The saved form of what turns outputs into sets or intervals.
import { CORRECTOR_NAMES, type ScoreSettings } from "@graphsure/conformal";
import { z } from "zod";
import type { MethodReport } from "../predictor/conformalise.ts";
import type { ConformalState } from "../predictor/state.ts";

export const count: z.ZodNumber = z.number().int().min(0);
export const unbounded: z.ZodType<number> = z.union([z.number(), z.literal("Infinity").transform(Number)]);
export const scalar: z.ZodType<string | number | boolean> = z.union([z.string(), z.number(), z.boolean()]);
export const texts: z.ZodType<string[]> = z.array(z.string());

const alpha = z.number().gt(0).lt(1);
const numbers = z.array(z.number());
const attribute = z.object({ by: z.literal("attribute"), name: z.string() });
const groups = z.array(z.object({ name: z.string(), count, rank: count, threshold: unbounded })).optional();

export const score: z.ZodType<ScoreSettings> = z.object({
  name: z.string(),
  own: z.literal(true).optional(),
  // A built-in score checks its own options, and those of a user's own are only a record.
  options: z.record(z.string(), z.any()).optional(),
  base: z.lazy(() => score).optional(),
});

export const methodReport: z.ZodType<MethodReport> = z.object({
  method: z.string(),
  score: z.string(),
  choice: z
    .object({
      reason: z.string(),
      candidates: z.array(z.object({ method: z.string(), score: z.string(), gain: z.number(), error: z.number() })),
    })
    .optional(),
  groups,
  importance: z.string().optional(),
  alpha,
  counts: z.object({ train: count, validation: count, calibration: count, test: count }),
});

/** A corrector's weights are in the other file, and are filled in afterwards. */
export const conformalState: z.ZodType<ConformalState> = z
  .object({
    method: z.object({
      alpha,
      score,
      grouping: z.union([z.object({ by: z.enum(["class", "community"]) }), attribute]).optional(),
      weighting: z.union([z.object({ by: z.literal("hops") }), attribute]).optional(),
      neverEmpty: z.boolean().optional(),
      learntClasses: count.min(1).optional(),
      corrector: z
        .object({
          name: z.enum(CORRECTOR_NAMES),
          settings: z.record(z.string(), scalar),
          known: z.object({ identities: texts, values: numbers }).optional(),
        })
        .transform((corrector) => ({ ...corrector, weights: new Map() }))
        .optional(),
    }),
    calibration: z.object({
      alpha,
      count,
      rank: count,
      threshold: unbounded,
      scores: numbers,
      groups,
      groupOf: z.array(count).optional(),
      communities: z.record(z.string(), texts).optional(),
      weights: numbers.optional(),
    }),
    graph: z.object({
      fingerprint: z.string(),
      parts: z.object({ train: texts, validation: texts, calibration: texts, test: texts }),
      recalibration: z
        .object({ labels: z.array(z.number().nullable()), marks: numbers, unlabelled: numbers })
        .optional(),
    }),
  })
  .refine(
    ({ method, calibration: { groups: listed, groupOf = [] } }) =>
      Boolean(method.grouping) === Boolean(listed) && groupOf.every((group) => group < (listed?.length ?? 0)),
    { message: "its groups do not match the method", path: ["calibration"] },
  );
