// A head at work: between the user's classes and units, and the learnt classes and standard units that heads see.
import { InputError, type Outputs, quote } from "@graphsure/core";
import { totalsOf } from "../uncertainty/totals.ts";
import type { OwnParts } from "./built-in.ts";
import type { Head, HeadParts, UncertaintyColumns } from "./head.ts";
import { HEADS, isHeadName } from "./named.ts";
import { quantileHead, sigmoidHead, softmaxHead, valueHead } from "./plain.ts";
import { type HeadRecipe, type HeadSettings, headName } from "./settings.ts";

/** From raw outputs [rows, width] to what they mean, in the user's classes and units. */
export interface Reader {
  readonly width: number;
  read(raw: Float32Array): Outputs;
  /** `outputs` are those that `read` gave. Only a value without ends has no `total`. */
  uncertainty(raw: Float32Array, outputs: Outputs): UncertaintyColumns;
}

export interface BuiltHead extends Reader, Pick<OwnParts, "layers" | "loss" | "flows" | "pool"> {
  readonly settings: HeadSettings;
  /** The number of outputs of the linear layer below it. */
  readonly inputs: number;
}

function headOf({ name, own, options = {} }: HeadRecipe, given: Head | undefined): Head {
  if (own && given?.name === name) return given;
  if (!own && isHeadName(name)) return HEADS[name](options);
  throw new InputError(
    own
      ? `It was trained with a head of your own, ${quote(name)}, and holds no code. Open it from a script, with the option head set to that head.`
      : `Its head ${quote(name)} is unknown to this release. Upgrade Graphsure.`,
  );
}

function partsOf(settings: HeadSettings, given: Head | undefined): OwnParts {
  if (settings.recipe) return headOf(settings.recipe, given).create(settings.recipe.target);
  if (settings.kind === "quantile") return quantileHead(settings.alpha);
  if (settings.kind === "value") return valueHead();
  return (settings.kind === "softmax" ? softmaxHead : sigmoidHead)(settings.learnt);
}

/** Rows cut to, or padded with zeros to, another width. */
function resized(values: Float64Array, from: number, to: number): Float64Array {
  if (from === to) return values;
  const result = new Float64Array((values.length / from) * to);
  for (let row = 0; row * from < values.length; row++)
    result.set(values.subarray(row * from, row * from + Math.min(from, to)), row * to);
  return result;
}

/** A head of a user's own may give anything. */
function checked(settings: HeadSettings, parts: HeadParts): Required<Pick<HeadParts, "read" | "uncertainty">> {
  const refuse = (fault: string): never => {
    throw new InputError(`The head ${quote(headName(settings))} ${fault}.`);
  };
  const width = parts?.layers?.width ?? parts?.width;
  if (![width, parts?.width].every((one) => Number.isInteger(one) && one > 0) || !parts.loss || !parts.read)
    refuse("must create an object with a whole width above 0, and the functions loss and read");
  const columns = "learnt" in settings ? settings.learnt : settings.kind === "value" ? 1 : 3;
  const areProbabilities = (values: Float64Array): boolean => !values.some((value) => value < 0 || value > 1);
  return {
    read(raw) {
      const [outputs, rows] = [parts.read(raw), raw.length / width];
      if (!(outputs?.values instanceof Float64Array) || outputs.values.length !== rows * columns)
        refuse(`must read ${rows} rows as a Float64Array of ${"learnt" in settings ? columns : "1 or 3"} values each`);
      if (settings.recipe?.own && "learnt" in settings && !areProbabilities(outputs.values))
        refuse("must read probabilities, from 0 to 1");
      return { rows, columns, values: outputs.values };
    },
    uncertainty(raw) {
      const measures = parts.uncertainty?.(raw) ?? {};
      for (const [name, values] of Object.entries(measures))
        if (values?.length !== raw.length / width) refuse(`must give one ${name} uncertainty for each row`);
      return measures;
    },
  };
}

interface Conversion {
  targets(given: Float64Array): Float64Array;
  outputs(own: Outputs): Outputs;
  /** What an uncertainty of 1 is to the user. */
  readonly unit: number;
}

function conversionFor(settings: HeadSettings, { isUnscaled }: OwnParts): Conversion {
  if ("learnt" in settings) {
    const { kind, learnt, classes } = settings;
    return {
      targets: (given) => (kind === "sigmoid" ? resized(given, classes, learnt) : given),
      outputs: ({ rows, values }) => ({ rows, columns: classes, values: resized(values, learnt, classes) }),
      unit: 1,
    };
  }
  const { mean, deviation } = isUnscaled ? { mean: 0, deviation: 1 } : settings;
  return {
    targets: (given) => given.map((target) => (target - mean) / deviation),
    outputs: (own) => ({ ...own, values: own.values.map((value) => mean + deviation * value) }),
    unit: deviation,
  };
}

/** `given` is needed for a head of a user's own. */
export function makeHead(settings: HeadSettings, given?: Head): BuiltHead {
  const parts = partsOf(settings, given);
  const { read, uncertainty } = checked(settings, parts);
  const [{ layers, flows, pool }, convert] = [parts, conversionFor(settings, parts)];
  const totals = totalsOf(settings);
  return {
    settings,
    inputs: parts.width,
    width: layers?.width ?? parts.width,
    layers,
    pool,
    flows: flows && { ...flows, loss: (targets) => flows.loss(convert.targets(targets)) },
    loss: (targets) => parts.loss(convert.targets(targets)),
    read: (raw) => convert.outputs(read(raw)),
    uncertainty(raw, outputs) {
      const own = uncertainty(raw);
      const [total, aleatoric, epistemic] = [own.total, own.aleatoric, own.epistemic].map((values) =>
        values?.map((value) => value * convert.unit),
      );
      return { ...own, total: total ?? totals(outputs), aleatoric, epistemic };
    },
  };
}
