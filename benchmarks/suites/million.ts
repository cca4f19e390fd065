// Calibrating on half of a million rows and predicting the other half, from arrays in memory, beside TorchCP and MAPIE.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { seededRandom } from "@graphsure/core";
import { calibrate } from "graphsure";
import { type Measurement, range, runPeer, type Suite, THREADS } from "../suite.ts";

const ROWS = 1_000_000;
const HALF = ROWS / 2;
const CLASSES = 10;
const ALPHA = 0.1;
const REPEATS = 5;
const SCORES = { lac: "LAC", aps: "APS, randomised" } as const;

type Score = keyof typeof SCORES;

/** Each label is drawn from its row's probabilities, which are peaked as a trained model's are. */
function drawOutputs(): { probabilities: Float32Array; labels: Int32Array } {
  const random = seededRandom(0, "million");
  const [probabilities, labels] = [new Float32Array(ROWS * CLASSES), new Int32Array(ROWS)];
  for (let row = 0; row < ROWS; row++) {
    const weights = range(CLASSES).map(() => Math.log(1 - random()) ** 4);
    const total = weights.reduce((sum, weight) => sum + weight);
    let left = random() * total;
    for (const [at, weight] of weights.entries()) {
      probabilities[row * CLASSES + at] = weight / total;
      if (left >= 0) labels[row] = at;
      left -= weight;
    }
  }
  return { probabilities, labels };
}

async function timeOurs(
  score: Score,
  probabilities: Float32Array | Float64Array,
  labels: Int32Array,
): Promise<{ ms: number; size: number }> {
  const known = { classes: range(CLASSES), probabilities: probabilities.subarray(0, HALF * CLASSES) };
  let [ms, size] = [Number.POSITIVE_INFINITY, 0];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const start = performance.now();
    const calibrator = await calibrate({ ...known, labels: labels.subarray(0, HALF) }, { score, alpha: ALPHA });
    const { members } = calibrator.predictArrays({ probabilities: probabilities.subarray(HALF * CLASSES) });
    ms = Math.min(ms, performance.now() - start);
    size = (members as Uint8Array).reduce((sum, member) => sum + member, 0) / HALF;
  }
  return { ms, size };
}

async function timeAll(score: Score): Promise<Measurement> {
  const { probabilities, labels } = drawOutputs();
  const folder = mkdtempSync(join(tmpdir(), "graphsure-million-"));
  try {
    writeFileSync(join(folder, "probabilities.f32"), probabilities);
    writeFileSync(join(folder, "labels.i32"), labels);
    return {
      ...(await timeOurs(score, new Float64Array(probabilities), labels)),
      float32Ms: (await timeOurs(score, probabilities, labels)).ms,
      ...runPeer("million.py", folder, score, CLASSES, ALPHA, THREADS, REPEATS),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const suite: Suite = {
  seeds: [0],
  cases: Object.fromEntries(Object.keys(SCORES).map((score) => [score, () => timeAll(score as Score)])),
  tables: (results) => ({
    million: [
      ["Score", "Graphsure", "From float32", "TorchCP", "MAPIE", "Speed-up over the faster", "Mean set sizes"],
      ...Object.entries(results).map(([score, one]) => [
        SCORES[score as Score],
        ...[one.ms, one.float32Ms, one.torchcpMs, one.mapieMs].map((ms) => Number(ms).toFixed(0)),
        `${(Math.min(Number(one.torchcpMs), Number(one.mapieMs)) / Number(one.ms)).toFixed(1)}x`,
        [one.size, one.torchcpSize, one.mapieSize].map((size) => Number(size).toFixed(3)).join(", "),
      ]),
    ],
  }),
};
