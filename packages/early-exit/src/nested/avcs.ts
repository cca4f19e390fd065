// EENN-AVCS (Jazbec et al. 2024): each set holds the answers whose running likelihood ratio R is at most 1 / alpha.
// It has no finite-sample guarantee, since the paper's proof needs a posterior that has seen the unit's own label.
import { InputError, type Labels, labelsAt, median, type Task, type Warn } from "@graphsure/core";
import type { Stage } from "../policy.ts";
import { type DirichletExits, fitCutoffs, narrowByDirichlets } from "./dirichlet.ts";
import { type BayesHead, beliefAt, type GaussianExits, narrowByGaussians } from "./gaussian.ts";
import { type ExitHeads, type Narrowing, type NestingJob, partOf, placesReaching } from "./job.ts";

export type AvcsNesting = { readonly kind: "avcs" } & (DirichletExits | GaussianExits);

const FEWEST_LABELS = 10;
/** A width of 512, and a graph's size. Fitting takes the cube of this, and a saved head its square. */
const MOST_INPUTS = 513;
/** Of v / noise. Below it, the first interval is over ten times as wide as a Bayesian one; above it, coverage falls fast. */
const USEFUL_DOUBT = [0.01, 0.1];
const REMEDY = "Use conformal nested sets";

export function checkAvcsTask(task: Task): void {
  if (task === "multilabel")
    throw new InputError(`EENN-AVCS is for one class or one number, but this target has many labels. ${REMEDY}.`);
}

async function fitGaussians(
  { scene }: NestingJob,
  stages: readonly Stage[],
  { layers, settings }: ExitHeads,
  labels: Labels<"validation">,
  warn: Warn,
): Promise<GaussianExits> {
  // Its matrix library is heavy, and only this needs it.
  const { fitBayesHead } = await import("./bayes-fit.ts");
  if (!("deviation" in settings)) throw new Error("A number needs a head with a mean and a deviation.");
  const { mean, deviation } = settings;
  const standardised = { ...labels, values: labels.values.map((value) => (value - mean) / deviation) };
  const heads: BayesHead[] = [];
  const doubts: number[] = [];
  for (const [exit, stage] of stages.entries()) {
    const present = labelsAt(standardised, placesReaching(stage, labels.rows));
    if (present.rows.length < FEWEST_LABELS) break;
    const states = partOf(stage, "states", scene);
    if (states.columns > MOST_INPUTS)
      throw new InputError(
        `For numbers, EENN-AVCS takes at most ${MOST_INPUTS} hidden values at an exit, but there are ${states.columns}. ${REMEDY}, or a narrower network.`,
      );
    // The value is the first of the layer's outputs.
    const { weights, bias } = layers[exit];
    const head = fitBayesHead(states, present, [...weights.filter((_, at) => at % bias.length === 0), bias[0]]);
    heads.push(head);
    doubts.push(median(Array.from(present.rows, (row) => beliefAt(head, states, row).variance / head.noise)));
  }
  const doubt = Math.max(...doubts);
  if (doubt < USEFUL_DOUBT[0] || doubt > USEFUL_DOUBT[1]) {
    const outcome = doubt < USEFUL_DOUBT[0] ? "be very wide" : "miss far more often than alpha";
    warn(
      `The posterior variance of EENN-AVCS is ${doubt.toPrecision(2)} times the noise's, so its intervals may ${outcome}. ${REMEDY}.`,
    );
  }
  return { mean, deviation, heads };
}

export async function fitAvcs(
  job: NestingJob,
  stages: readonly Stage[],
  heads: ExitHeads,
  labels: Labels<"validation">,
  warn: Warn,
): Promise<AvcsNesting> {
  checkAvcsTask(job.task);
  if (labels.rows.length < FEWEST_LABELS)
    throw new InputError(
      `EENN-AVCS needs at least ${FEWEST_LABELS} validation labels but has ${labels.rows.length}. ${REMEDY}, or give validation more labels.`,
    );
  if (job.task === "regression") return { kind: "avcs", ...(await fitGaussians(job, stages, heads, labels, warn)) };
  const { cutoffs, coverage } = fitCutoffs(job, stages, labels);
  if (coverage < 1 - job.alpha - 1e-12)
    warn(
      `At alpha ${job.alpha}, the sets of EENN-AVCS hold only ${(100 * coverage).toFixed(1)}% of the validation labels: a class is lost for good once its logit is below 1, or its draw is small. ${REMEDY}.`,
    );
  return { kind: "avcs", columns: stages[0].outputs.columns, cutoffs };
}

export function narrowByAvcs(nesting: AvcsNesting, job: NestingJob): Narrowing {
  if (job.task === "regression" && "heads" in nesting) return narrowByGaussians(nesting, job);
  if (job.task === "classification" && "cutoffs" in nesting) return narrowByDirichlets(nesting, job);
  throw new InputError(`The nested sets were not fitted for the task ${job.task}. Train the model again.`);
}
