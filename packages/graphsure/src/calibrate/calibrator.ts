import { areSets, estimateColumn, type Method } from "@graphsure/conformal";
import { encodeInputs, type Graphs, InputError, type Warn } from "@graphsure/core";
import type { Platform } from "../platform.ts";
import { createPredictor, type Predictor } from "../predictor/predictor.ts";
import { solve } from "../predictor/solve.ts";
import type { Reading } from "../predictor/state.ts";
import { toModelFiles } from "../store/model-files.ts";
import type { OutputArrays } from "./from-arrays.ts";
import { GIVE_EDGES, hasLinks } from "./graph-use.ts";
import { areArrays, estimatesOf, type OutputData, sourceOf } from "./read-outputs.ts";
import { readingOf } from "./reading.ts";
import type { Source, Wanted } from "./source.ts";
import type { CalibratorReport, CalibratorState } from "./state.ts";
import { labelsOf, readTruths } from "./truths.ts";

/** Every row's answer, in the order of the input. */
export type PredictionArrays =
  | {
      /** [rows, classes], row by row: 1 where the class is in the row's set. Classes are in the calibrator's order. */
      readonly members: Uint8Array;
      readonly value?: undefined;
      readonly lower?: undefined;
      readonly upper?: undefined;
    }
  | {
      readonly value: Float64Array;
      readonly lower: Float64Array;
      readonly upper: Float64Array;
      readonly members?: undefined;
    };

/** Turns another model's outputs into sets or intervals. */
export interface Calibrator extends Predictor<Graphs | OutputArrays> {
  readonly report: CalibratorReport;
  /** The same answers as `predict` gives, with no object for each row. */
  predictArrays(data: Graphs | OutputArrays): PredictionArrays;
  /** Writes model.json and weights.safetensors. What is already saved there is replaced whole or not at all. */
  save(folder: string): Promise<void>;
}

/** A calibrator as the command line has it, which also gives it tables. */
export interface OpenCalibrator {
  readonly calibrator: Calibrator & Predictor<OutputData>;
  /** What it reads from new rows. */
  readonly wanted: Wanted;
}

interface Runtime {
  readonly method: Method;
  readonly platform: Platform;
  readonly warn: Warn;
}

/** The names that `assign` writes and that may hold the model's outputs, which it must leave as they are. */
const OUTPUT_FIELDS = /^(predicted_)*(probabilities|value|lower|upper)$/;

function wantedBy({ report: { task, level, target }, classes, method, encoding }: CalibratorState): Wanted {
  const others = [
    ...[method.grouping, method.weighting].flatMap((by) => (by?.by === "attribute" ? by.name : [])),
    ...(encoding?.features.flatMap(({ attribute }) => attribute ?? []) ?? []),
  ];
  return { task, level, target, isApplying: true, others, classCount: classes.length };
}

export function createCalibrator(state: CalibratorState, { method, platform, warn }: Runtime): OpenCalibrator {
  const { report, classes, fields, encoding, marks, graph } = state;
  const { level, task, seed } = report;
  const conformal = { subject: { level, task, target: report.target, classes }, state, method, warn };
  const wanted = wantedBy(state);
  const readsGraph = graph.fingerprint !== "";

  function readingFrom(source: Source): Reading {
    const { items, target } = source;
    if (readsGraph && !hasLinks(items))
      throw new InputError(`This calibrator reads the graph, but these rows have no edges. ${GIVE_EDGES}.`);
    return readingOf({
      items,
      estimates: estimatesOf(source, { task, classes, fields }, warn),
      seed,
      inputs: encoding && encodeInputs(items, encoding, warn),
      readsGraph,
      old: marks && { marks, identities: () => graph.parts.calibration },
      labels() {
        if (!target) return { rows: new Int32Array(0), values: new Float64Array(0) };
        const truths = readTruths({ ...source, target }, task, classes, warn);
        return labelsOf(truths, truths.rows);
      },
    });
  }

  function read(data: OutputData): Reading | undefined {
    const source = sourceOf(data, wanted);
    return source.items.count > 0 ? readingFrom(source) : undefined;
  }

  function prefixFor(input: Graphs): string | undefined {
    if (areArrays(input)) throw new InputError("Only a graph has attributes to write to. Use predict for arrays.");
    return sourceOf(input, wanted).outputNames.some((name) => OUTPUT_FIELDS.test(name)) ? "calibrated_" : undefined;
  }

  const calibrator: OpenCalibrator["calibrator"] = {
    report: structuredClone(report),
    ...createPredictor<OutputData>(conformal, read, undefined, prefixFor),
    predictArrays(data) {
      const { answers, scored } = solve(conformal, readingFrom(sourceOf(data, wanted)));
      const found = answers();
      return areSets(found)
        ? { members: found.members }
        : { value: estimateColumn(scored.estimates, 0).slice(), ...found };
    },
    save: async (folder) => platform.writeModel(folder, await toModelFiles(state)),
  };
  return { calibrator, wanted };
}
