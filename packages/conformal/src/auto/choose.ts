// Picks a corrector and a score by the size of their sets on labels that calibration never sees.
import { InputError, labelsAt, rowsOutside, type SomeLabels, seededRandom, shuffled } from "@graphsure/core";
import type { CorrectorJob } from "../correctors/corrector.ts";
import { type CorrectorName, type OpenCompute, openCorrector } from "../correctors/named.ts";
import { fitNeighbours, MOST_KEPT_OUTPUTS, neighbours } from "../correctors/neighbours.ts";
import { leastFolds, sampleOf, unseenLabels } from "../correctors/withheld.ts";
import { checkCorrected, type FittedCorrector } from "../method.ts";
import { applyScore, scoresOfTruths } from "../scored.ts";
import { hasQuantiles } from "../scores/bands.ts";
import { namedScore, scoreName } from "../scores/named.ts";
import type { Estimates, Score } from "../scores/score.ts";
import { epochWork } from "./budget.ts";
import { compare, type Gain, lossEvidence, sizesOn, type Trial } from "./compare.ts";

export interface Candidate extends Gain {
  readonly method: string;
  readonly score: string;
}

/** What `auto` tried, and why it chose as it did. */
export interface Choice {
  readonly reason: string;
  /** Each with the share by which it shrank the plain method's sets or intervals on validation labels. */
  readonly candidates: readonly Candidate[];
}

export interface ChoiceJob extends CorrectorJob {
  readonly plain: Score;
  /** Whether the user named the score, which leaves only correctors to choose among. */
  readonly isScoreFixed: boolean;
  readonly neverEmpty?: boolean;
  /** The work that training took, in the unit of `epochWork`. */
  readonly budget?: number;
  readonly openCompute: OpenCompute;
}

export interface Chosen {
  readonly corrector?: FittedCorrector;
  readonly score: Score;
  readonly choice: Choice;
}

/** Outputs to be scored, and the labels on which they may be judged. */
interface Entrant {
  readonly corrector?: FittedCorrector;
  readonly estimates: Estimates;
  readonly judges: SomeLabels;
}

/** Clearly better: by this share, and by this many standard errors. */
const [LEAST_GAIN, LEAST_ERRORS] = [0.01, 1.5];
/** Where the predictions themselves are clearly better, the size needs only this many. */
const LEAST_ERRORS_IF_ACCURATE = 0.3;
/** Sizes cannot be compared on labels of which fewer than this are missed. */
const FEWEST_MISSES = 4;
const [MOST_JUDGES, MOST_SIZED_SCORES] = [5000, 50_000];
const NETWORK = { depth: 2, width: 64, shareOfBudget: 0.2, fewestEpochs: 30, mostEpochs: 200 };
/** A correcting network trains on the whole graph at once, which beyond this many rows takes gigabytes. */
const MOST_NETWORK_ROWS = 250_000;
/** Candidates that read the neighbours pass over all edges many times, which beyond this outlasts a sampled training. */
const MOST_EDGES = 5_000_000;

function isTooLarge({ scene, estimates }: ChoiceJob): boolean {
  return scene.items.graph.sources.length > MOST_EDGES || estimates.values.length > MOST_KEPT_OUTPUTS;
}

function mayReadNeighbours(job: ChoiceJob): boolean {
  return !isTooLarge(job) && job.scene.neighbours().indices.length > 0;
}

function scoresFor(job: ChoiceJob, { corrector, estimates }: Entrant): Score[] {
  const { task, plain, isScoreFixed } = job;
  if (isScoreFixed) return corrector ? [plain] : [];
  const named = (names: string[]): Score[] => names.map((name) => namedScore(task, name));
  if (corrector?.name === "cf-gnn") return [plain];
  if (task === "classification") {
    if (corrector) return named([corrector.name === "rr-gnn" ? "scaled" : "lac"]);
    return named(["aps", "raps", "saps", ...(mayReadNeighbours(job) ? ["daps:lac", "daps:aps"] : [])]);
  }
  const isScalable = estimates.scale || hasQuantiles(estimates);
  const unscaled = corrector?.name === "rr-gnn" ? [] : ["absolute", ...(hasQuantiles(estimates) ? ["cqr"] : [])];
  const names = [...unscaled, ...(isScalable ? ["scaled"] : []), ...(hasQuantiles(estimates) ? ["scaled-cqr"] : [])];
  return named(names.filter((name) => corrector || name !== plain.name));
}

function neighbourEntrant(job: ChoiceJob): Entrant {
  const { correction, heldOut } = fitNeighbours(job);
  const estimates = neighbours.apply(correction, job.estimates, job.scene);
  const { labels, estimates: unseen } = heldOut();
  const { columns } = estimates;
  for (const [at, row] of labels.rows.entries()) {
    estimates.values.set(unseen.values.subarray(at * columns, (at + 1) * columns), row * columns);
    if (job.task === "regression") estimates.scale?.set([unseen.scale?.[at] ?? 1], row);
  }
  return { corrector: { name: "neighbours", correction, apply: neighbours.apply }, estimates, judges: labels };
}

/** A network is fitted on half of the labels and judged on the others, if the budget pays for enough epochs. */
async function networkEntrant(job: ChoiceJob, name: CorrectorName, labels: SomeLabels): Promise<Entrant | undefined> {
  const { estimates, scene, budget = Number.POSITIVE_INFINITY } = job;
  const half = labels.rows.length >> 1;
  const { fitting, stopping } = leastFolds(name, job.alpha);
  if (half * job.alpha < FEWEST_MISSES || half < fitting + stopping) return undefined;
  if (estimates.rows > MOST_NETWORK_ROWS || isTooLarge(job)) return undefined;
  const featureEntries = estimates.values.length + (name === "rr-gnn" ? scene.features().values.length : 0);
  const work = epochWork({
    ...NETWORK,
    rows: estimates.rows,
    links: scene.neighbours().indices.length,
    featureEntries,
  });
  const epochs = Math.min(NETWORK.mostEpochs, Math.floor((NETWORK.shareOfBudget * budget) / work));
  if (epochs < NETWORK.fewestEpochs) return undefined;
  const places = Int32Array.from(labels.rows.keys());
  const validation = { ...labelsAt(labels, places.subarray(0, half)), part: "validation" } as const;
  const { fit, apply } = await openCorrector(name, job.openCompute);
  const correction = await fit({ ...job, labels: { train: job.labels.train, validation }, epochs });
  const judges = labelsAt(labels, places.subarray(half));
  return { corrector: { name, correction, apply }, estimates: apply(correction, estimates, scene), judges };
}

/** The outputs as they are, and then each corrector's. None is made before it is asked for. */
function entrants(job: ChoiceJob, labels: SomeLabels): Map<string, () => Promise<Entrant | undefined>> {
  const makers = new Map<string, () => Promise<Entrant | undefined>>();
  makers.set("split", async () => ({ estimates: job.estimates, judges: labels }));
  makers.set("neighbours", async () => (mayReadNeighbours(job) ? neighbourEntrant(job) : undefined));
  const isScaled = !job.isScoreFixed || job.plain.name.startsWith("scaled");
  for (const name of isScaled ? (["cf-gnn", "rr-gnn"] as const) : (["cf-gnn"] as const))
    makers.set(name, () => networkEntrant(job, name, labels));
  return makers;
}

/** The fewest labels on which methods can be compared. */
export function labelsToCompare(alpha: number): number {
  return Math.max(10, Math.ceil(FEWEST_MISSES / alpha));
}

/** Divergence is known by its name, since its class comes with the tensor code. */
function isCandidatesFault(error: unknown): boolean {
  return error instanceof InputError || (error instanceof Error && error.name === "DivergenceError");
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export async function chooseMethod(job: ChoiceJob): Promise<Chosen> {
  const { alpha, scene, plain, estimates, labels } = job;
  const unseen = unseenLabels(labels);
  const needed = labelsToCompare(alpha);
  if (unseen.rows.length < needed) {
    const reason = `comparing methods needs ${needed} validation labels, and there are ${unseen.rows.length}`;
    return { score: plain, choice: { reason, candidates: [] } };
  }
  const random = seededRandom(scene.seed, "auto");
  const others = rowsOutside(estimates.rows, [labels.train.rows, unseen.rows]);
  const sized = shuffled(others.length > 0 ? others : unseen.rows, random).subarray(
    0,
    Math.ceil(MOST_SIZED_SCORES / estimates.columns),
  );
  const trialsOf = (score: Score, outputs: Estimates): ((judges: SomeLabels) => Trial) => {
    const scored = applyScore(score, outputs, scene);
    const sizeAt = sizesOn(scored, sized, job.neverEmpty);
    return ({ rows, values }) => ({ scores: scoresOfTruths(scored, rows.subarray(0, MOST_JUDGES), values), sizeAt });
  };
  const plainOn = trialsOf(plain, estimates);

  const candidates: Candidate[] = [];
  let best: (Omit<Chosen, "choice"> & Gain & { readonly margin: number }) | undefined;
  const judge = (entrant: Entrant): void => {
    const { corrector, judges } = entrant;
    if (corrector) checkCorrected(corrector.name, entrant.estimates, scene);
    const isAccurate = lossEvidence(entrant.estimates, estimates, judges, job.task) > LEAST_ERRORS;
    for (const score of scoresFor(job, entrant)) {
      job.signal?.throwIfAborted();
      const gain = compare(trialsOf(score, entrant.estimates)(judges), plainOn(judges), alpha, random);
      if (!Number.isFinite(gain.gain + gain.error)) continue;
      candidates.push({ method: corrector?.name ?? "split", score: scoreName(score), ...gain });
      const margin = gain.gain - (isAccurate ? LEAST_ERRORS_IF_ACCURATE : LEAST_ERRORS) * gain.error;
      if (gain.gain >= LEAST_GAIN && margin > (best?.margin ?? 0)) best = { corrector, score, ...gain, margin };
    }
  };
  const omissions = isTooLarge(job) ? ["; the graph is too large to try those that read neighbours"] : [];
  for (const [name, make] of entrants(job, sampleOf(unseen, scene.seed))) {
    try {
      const entrant = await make();
      if (entrant) judge(entrant);
    } catch (error) {
      // The plain method still stands, so a candidate that refuses these outputs or diverges must not end the run.
      if (!isCandidatesFault(error) || job.signal?.aborted) throw error;
      omissions.push(`; ${name} failed and was left out`);
    }
  }
  const reason = best
    ? `${percent(best.gain)} ± ${percent(best.error)} smaller than plain ${scoreName(plain)} on validation labels`
    : `none of ${candidates.length} others was clearly better on validation labels`;
  return {
    corrector: best?.corrector,
    score: best?.score ?? plain,
    choice: { reason: reason + omissions.join(""), candidates },
  };
}
