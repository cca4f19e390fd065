// DarkDistill's generator: one hidden layer from a class, a difficulty and noise to the states of a star. It is trained
// against fixed teachers, and what they make of its samples is all that the server knows of the sites' data.
import { type DenseMatrix, drawNormal, type Random } from "@graphsure/core";
import { type Snapshot, snapshotUnder, type Weights, weightsUnder, withPrefix, withStored } from "@graphsure/gnn";
import { crossEntropy, type PlainLoss, plainLoss, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import { sasSettings } from "../ladder.ts";
import { labelCount, pooledHistograms, type SiteModel, sum } from "./averaging.ts";
import { buildOnStars, type Observed, observed, type Reached, STAR_NODES, toMatrix, toTensor } from "./stars.ts";
import { descend, type ServerJob } from "./teaching.ts";

const GENERATOR = { hidden: 64, samples: 64, steps: 10, lr: 0.01 };
/** At 1, the cross-entropy would cancel the pull toward a higher loss. */
const DIFFICULTY_WEIGHT = 2;
/** How much harder, in loss, each of the parallel form's generators is to be than the one before. */
const MARGIN = 0.05;

export interface Conditions {
  readonly classes: Int32Array;
  readonly difficulties: Float64Array;
  /** [samples, 2 classes + 1]: the class one-hot, noise, and the difficulty. */
  readonly inputs: DenseMatrix;
}

export interface Commission {
  /** Their outputs are averaged by their numbers of labels. */
  readonly teachers: readonly SiteModel[];
  /** Of the exits to read, which all teachers have. */
  readonly depths: readonly number[];
  /** The generator's weights so far, if it has any. */
  readonly start: Snapshot;
  loss(exits: readonly Reached[], conditions: Conditions): tf.Scalar;
}

export interface Samples extends Conditions {
  readonly generator: Snapshot;
  readonly states: DenseMatrix;
  /** What the teachers make of them. */
  readonly exits: readonly Observed[];
}

function drawBin(counts: readonly number[], random: Random): number {
  let left = Math.floor(random() * sum(counts));
  return counts.findIndex((count) => {
    left -= count;
    return left < 0;
  });
}

function drawConditions(histograms: Pick<SiteModel, "classes" | "difficulties">, random: Random): Conditions {
  const [rows, count] = [GENERATOR.samples, histograms.classes.length];
  const binWidth = Math.log(count) / histograms.difficulties.length;
  const classes = new Int32Array(rows).map(() => drawBin(histograms.classes, random));
  const difficulties = new Float64Array(rows).map(
    () => (drawBin(histograms.difficulties, random) + random()) * binWidth,
  );
  const columns = 2 * count + 1;
  const values = new Float32Array(rows * columns);
  for (let row = 0; row < rows; row++) {
    values[row * columns + classes[row]] = 1;
    for (let at = count; at < 2 * count; at++) values[row * columns + at] = drawNormal(random) / Math.sqrt(count);
    values[row * columns + 2 * count] = difficulties[row];
  }
  return { classes, difficulties, inputs: { rows, columns, values } };
}

/** The mean of |d - the cross-entropy|, as a loss of the logits. */
export function difficultyGap({ classes, difficulties }: Omit<Conditions, "inputs">): PlainLoss {
  return (logits, gradient) => {
    const width = logits.length / classes.length;
    let loss = 0;
    for (const [row, truth] of classes.entries()) {
      const own = Array.from(logits.subarray(row * width, (row + 1) * width));
      const largest = Math.max(...own);
      const logTotal = largest + Math.log(sum(own.map((logit) => Math.exp(logit - largest))));
      const gap = logTotal - own[truth] - difficulties[row];
      loss += Math.abs(gap) / classes.length;
      for (const [at, logit] of own.entries())
        gradient[row * width + at] +=
          (Math.sign(gap) * (Math.exp(logit - logTotal) - Number(at === truth))) / classes.length;
    }
    return loss;
  };
}

/** Samples are to be as difficult as asked at the first exit, and of their class at all. */
export function asDifficultAsAsked(exits: readonly Reached[], conditions: Conditions): tf.Scalar {
  const entropies = exits.map(({ logits }) =>
    tf.mul<tf.Scalar>(crossEntropy(logits, conditions.classes), 1 / exits.length),
  );
  return tf.addN([
    ...entropies,
    tf.mul<tf.Scalar>(plainLoss(exits[0].logits, difficultyGap(conditions)), DIFFICULTY_WEIGHT),
  ]);
}

/** Samples are to be of their class at the last exit, with a mean loss above `easier`. */
export function harderThan(easier: number): Commission["loss"] {
  return (exits, { classes }) => {
    const loss = crossEntropy(exits[exits.length - 1].logits, classes);
    return tf.add(loss, tf.mul(tf.relu(tf.sub(easier + MARGIN, loss)), DIFFICULTY_WEIGHT));
  };
}

function buildGenerator({ architecture }: ServerJob, weights: Weights): (conditions: Conditions) => tf.Tensor2D {
  const widths = [2 * architecture.head.width + 1, GENERATOR.hidden, STAR_NODES * sasSettings(architecture).width];
  const layers = ["hidden", "states"].map((name, at) => ({
    weight: weights.matrix(`${name}.weight`, widths[at], widths[at + 1]),
    bias: weights.vector(`${name}.bias`, widths[at + 1], 0),
  }));
  // The encoder ends in a ReLU too.
  return ({ inputs }) =>
    layers.reduce((x, { weight, bias }) => product(x, weight, { bias, relu: true }), toTensor(inputs));
}

function buildTeachers(
  { architecture }: ServerJob,
  { teachers, depths }: Commission,
  fixedAt: (source: Snapshot) => Weights,
): (states: tf.Tensor2D) => Reached[] {
  const runs = teachers.map(({ weights }, at) => {
    const own = weightsUnder(`${at}.`, fixedAt(withPrefix(`${at}.`, weights)));
    return buildOnStars(architecture, depths, own, GENERATOR.samples);
  });
  if (runs.length === 1) return runs[0];
  const shares = teachers.map((teacher) => labelCount(teacher) / sum(teachers.map(labelCount)));
  return (states) => {
    const reached = runs.map((run) => run(states));
    const mean = (exit: number, part: keyof Reached): tf.Tensor2D =>
      tf.addN(reached.map((own, at) => tf.mul<tf.Tensor2D>(own[exit][part], shares[at])));
    return depths.map((_, exit) => ({ features: mean(exit, "features"), logits: mean(exit, "logits") }));
  };
}

/** Trains a generator a little further, and draws new samples from it. */
export async function generate(job: ServerJob, commission: Commission): Promise<Samples> {
  const [{ start, teachers, loss }, prefix] = [commission, "generator."];
  const histograms = pooledHistograms(teachers);
  const draw = (): Conditions => drawConditions(histograms, job.random);
  const trained = await descend(job, start.size > 0 ? withPrefix(prefix, start) : job.random, GENERATOR, (store) => {
    const make = buildGenerator(job, weightsUnder(prefix, store));
    const judge = buildTeachers(job, commission, (source) => store.fixedAt(source));
    return () => {
      const conditions = draw();
      return loss(judge(make(conditions)), conditions);
    };
  });
  const [generator, conditions] = [snapshotUnder(prefix, trained), draw()];
  return withStored(job.compute, generator, (store) => {
    const states = buildGenerator(job, store)(conditions);
    const exits = buildTeachers(job, commission, (source) => store.fixedAt(source))(states);
    return {
      ...conditions,
      generator,
      states: toMatrix(states),
      exits: exits.map((reached) => observed(job.architecture, reached)),
    };
  });
}
