// CF-GNN's protocol: a method is fitted once, and then the pool is split 100 times into calibration and test.
import {
  answersWithin,
  audit,
  type ConformalOptions,
  calibrateRows,
  fitMethod,
  groupNames,
  planMethod,
  scoreName,
  scoreRows,
  thresholdsFor,
  withheldShare,
} from "@graphsure/conformal";
import { joinLabels, labelsAt, once, randomPlaces } from "@graphsure/core";
import { openCompute } from "@graphsure/kernels";
import { measure } from "../../../report.ts";
import { mean, range } from "../figures.ts";
import { ALPHA, type BaseModel } from "./base-models.ts";

const SPLITS = 100;
const MOST_CALIBRATION = 1000;

export interface Evaluation {
  readonly coverage: number;
  /** Of sets, or the width of intervals. */
  readonly size: number;
  readonly chosen: string;
  /** Over all splits, the share of groups whose coverage is inside their 99% band. */
  readonly inBand?: number;
}

export async function evaluate(base: BaseModel, options: ConformalOptions): Promise<Evaluation> {
  const { target, reading, work, running } = base;
  const [{ task, classes, labels }, { scene, estimates }] = [target, reading];
  const plan = planMethod({ alpha: ALPHA, ...options }, { items: scene.items, task, target: target.name }, "split");
  const all = joinLabels(labels.calibration, labels.test);
  const allowed = Math.min(MOST_CALIBRATION, all.rows.length >> 1);
  const taken = Math.round(withheldShare(plan, true) * allowed);
  const order = randomPlaces(all.rows.length, scene.seed, "pool");
  const [withheld, pool] = [order.subarray(0, taken), order.subarray(taken)].map((places) => labelsAt(all, places));

  const { name, method } = await fitMethod(plan, {
    estimates,
    scene,
    labels: {
      train: labels.train,
      validation: labels.validation,
      withheld: taken > 0 ? { ...withheld, part: "withheld" } : undefined,
    },
    budget: work,
    openCompute: once(() => openCompute(running)),
  });

  const job = { method, scored: scoreRows(method, estimates, scene), scene, classes, warn: (): void => {} };
  const splits = range(SPLITS).map((split) => {
    const places = randomPlaces(pool.rows.length, split, "calibration");
    const kept = { ...labelsAt(pool, places.subarray(0, allowed - taken)), part: "calibration" } as const;
    const test = { ...labelsAt(pool, places.subarray(allowed - taken)), part: "test" } as const;
    const calibration = calibrateRows(job, kept, () => pool.rows);
    const answers = answersWithin(
      job.scored,
      thresholdsFor(job, calibration, () => kept.rows),
    );
    const {
      coverage = 0,
      meanSize,
      meanWidth = 0,
    } = measure(task, job.scored.estimates, answers, test, labelsAt(test, []));
    const nameOf = method.grouping && groupNames(method.grouping, scene, classes, calibration.communities);
    const groups =
      nameOf && scene.items.level === "edge"
        ? audit({
            task,
            alpha: ALPHA,
            classes,
            scene,
            estimates,
            answers,
            labels: test,
            calibration,
            groupOf: (row, truth) => nameOf(row, truth) ?? "",
          }).byGroup
        : [];
    const inBand = groups.map((one) => Number(one.band.lower <= one.coverage && one.coverage <= one.band.upper));
    return { coverage, size: meanSize ?? meanWidth, inBand };
  });
  const inBand = splits.flatMap((split) => split.inBand);
  return {
    coverage: mean(splits.map((split) => split.coverage)),
    size: mean(splits.map((split) => split.size)),
    chosen: `${name} ${scoreName(method.score)}`,
    inBand: inBand.length > 0 ? mean(inBand) : undefined,
  };
}
