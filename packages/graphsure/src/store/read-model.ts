// Checks a saved model, field by field, and turns it back into a model's state. Nothing in it is run.
import { InputError, LEVELS, LIMITS, quote } from "@graphsure/core";
import { POOLINGS } from "@graphsure/gnn";
import { z } from "zod";
import type { ModelState } from "../model-state.ts";
import { contentSha256, FORMAT, FORMAT_VERSION, type ModelFiles, parseDescription, sha256 } from "./model-files.ts";
import { decodeSafetensors } from "./safetensors.ts";

const count = z.int().min(0);
const positive = z.number().positive();
const unbounded = z.union([z.number(), z.literal("Infinity").transform(Number)]);
const scalar = z.union([z.string(), z.number(), z.boolean()]);
const alpha = z.number().gt(0).lt(1);
const texts = z.array(z.string());

const numericFeature = z
  .object({
    kind: z.literal("numeric"),
    attribute: z.string().nullable(),
    derived: z.enum(["shape", "walks", "edges", "edgesInOut"]).optional(),
    width: count.max(LIMITS.featureWidth),
    means: z.array(z.number()).nullable(),
    scales: z.array(positive),
    marksMissing: z.boolean(),
  })
  .refine(
    ({ width, means, scales }) => (means ? means.length === width && scales.length === width : scales.length === 1),
    "means and scales do not match the width",
  );

const features = z.array(
  z.discriminatedUnion("kind", [
    numericFeature,
    z.object({ kind: z.literal("category"), attribute: z.string(), categories: texts }),
  ]),
);

const HEAD_OF_TASK = { classification: "softmax", multilabel: "sigmoid", regression: "value" } as const;

const metric = z.number().optional();

const description = z
  .object({
    version: z.literal(FORMAT_VERSION),
    weightsSha256: z.string(),
    report: z.object({
      task: z.enum(["classification", "regression", "multilabel"]),
      level: z.enum(LEVELS).default("node"),
      target: z.string(),
      model: z.string(),
      method: z.string(),
      alpha,
      backend: z.string(),
      seed: count,
      split: z.string(),
      caveat: z.string().optional(),
      features: texts,
      edgeFeatures: texts.default([]),
      leftOut: z.array(z.object({ name: z.string(), reason: z.string(), level: z.literal("edge").optional() })),
      epochs: count,
      bestEpoch: count,
      counts: z.object({ train: count, validation: count, calibration: count, test: count }),
      test: z.object({
        accuracy: metric,
        auc: metric,
        averagePrecision: metric,
        ece: metric,
        rmse: metric,
        r2: metric,
        coverage: metric,
        meanSize: metric,
        meanWidth: unbounded.optional(),
      }),
    }),
    classes: z.array(scalar).max(LIMITS.classes),
    encoding: z.object({
      direction: z.enum(["both", "forward"]),
      weight: z.object({ attribute: z.string(), mean: positive }).nullable(),
      features,
      edgeFeatures: features.optional(),
    }),
    // A built-in backbone checks its own options, and those of a user's own are only a record.
    backbone: z.object({ name: z.string(), builtIn: z.boolean(), options: z.record(z.string(), z.any()) }),
    readout: z
      .discriminatedUnion("level", [
        z.object({ level: z.literal("node") }),
        z.object({ level: z.literal("edge"), directed: z.boolean() }),
        z.object({ level: z.literal("graph"), pooling: z.enum(POOLINGS), typicalNodes: positive }),
      ])
      .default({ level: "node" }),
    head: z.discriminatedUnion("kind", [
      z.object({ kind: z.enum(["softmax", "sigmoid"]), learnt: count.min(1), classes: count }),
      z.object({ kind: z.literal("value"), mean: z.number(), deviation: positive }),
    ]),
    calibration: z.object({
      score: z.enum(["lac", "absolute"]),
      alpha,
      count,
      rank: count,
      threshold: unbounded.refine((score) => score >= 0),
    }),
    graph: z.object({
      fingerprint: z.string(),
      parts: z.object({ train: texts, validation: texts, calibration: texts, test: texts }),
    }),
  })
  .refine(
    ({ head, readout, classes, calibration, report }) =>
      head.kind === HEAD_OF_TASK[report.task] &&
      readout.level === report.level &&
      (head.kind === "value"
        ? classes.length === 0 && calibration.score === "absolute"
        : head.classes === classes.length && head.learnt <= head.classes && calibration.score === "lac"),
    { message: "it does not match the task, the classes or the score", path: ["head"] },
  );

const RESTORE = "Restore it, or train the model again.";

export async function fromModelFiles(files: ModelFiles): Promise<ModelState> {
  const raw = parseDescription(files.description);
  if (!raw) throw new InputError(`model.json is cut off or is not JSON. ${RESTORE}`);
  if (raw.format !== FORMAT)
    throw new InputError(
      "model.json was not written by Graphsure. Give the folder that `graphsure train --out` or `save` wrote.",
    );
  if (typeof raw.version === "number" && raw.version > FORMAT_VERSION) {
    throw new InputError(
      `model.json has the format version ${quote(raw.version)}, and this release reads version ${FORMAT_VERSION}. Upgrade Graphsure.`,
    );
  }
  const parsed = description.safeParse(raw);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(`model.json is damaged at ${quote(path.join("."))}: ${message}. ${RESTORE}`);
  }
  // One wrong digit in the threshold would void the guarantee unseen. Nesting too deep to walk is a change as well.
  const checksum = await contentSha256(raw).catch(() => undefined);
  if (checksum === undefined || checksum !== raw.contentSha256)
    throw new InputError(`model.json has been changed since it was saved: its checksum does not match. ${RESTORE}`);
  const { version, weightsSha256, ...state } = parsed.data;
  if ((await sha256(files.weights)) !== weightsSha256) {
    throw new InputError(
      `weights.safetensors is cut off, altered or another model's: its checksum is not the one in model.json. ${RESTORE}`,
    );
  }
  return { ...state, weights: decodeSafetensors(files.weights) };
}
