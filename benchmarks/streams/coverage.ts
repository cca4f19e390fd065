// Plain LAC, with the threshold that it was deployed with, beside adaptive sets on the same rows.
import { conformalThreshold } from "@graphsure/conformal";
import type { Random } from "@graphsure/core";
import { createAdaptivePredictor } from "../../packages/graphsure/src/index.ts";
import { type Measurement, mean, range } from "../suite.ts";
import { labelsOf, outputsOf, type Sighting, type Stretch } from "./record.ts";

const [ALPHA, STEPS, LATE] = [0.1, 1000, 5];

export async function measureCoverage(
  calibration: readonly Sighting[],
  stretch: Stretch,
  rowsPerStep: number,
  random: Random,
): Promise<Measurement> {
  const scores = calibration.map(({ probabilities, truth }) => 1 - probabilities[truth]);
  const { threshold } = conformalThreshold(scores, ALPHA);
  const predictor = await createAdaptivePredictor({ alpha: ALPHA, calibration });
  const draw = <T>(list: readonly T[]): T => list[Math.floor(random() * list.length)];
  const steps = range(STEPS).map(() =>
    range(rowsPerStep).map((at) => ({ ...draw(draw(stretch)), key: String(at), hidden: undefined })),
  );
  const answers = steps.flatMap((step, at) => {
    const { predictions } = predictor.predict(outputsOf(step));
    if (at >= LATE) predictor.update(labelsOf(steps[at - LATE]), at - LATE);
    return step.map(({ key, truth, probabilities }) => ({
      truth,
      plain: range(probabilities.length).filter((one) => 1 - probabilities[one] <= threshold),
      adaptive: predictions.get(key)?.set ?? [],
    }));
  });
  return Object.fromEntries(
    (["plain", "adaptive"] as const).flatMap((method) => [
      [`${method} coverage`, mean(answers.map((one) => Number(one[method].includes(one.truth))))],
      [`${method} size`, mean(answers.map((one) => one[method].length))],
    ]),
  );
}
