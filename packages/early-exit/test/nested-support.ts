// Generated exits for the tests of nested sets.
import { softmaxRows } from "@graphsure/conformal";
import { labelsAt, randomPlaces, seededRandom } from "@graphsure/core";
import { graphOf, randomEdges, sceneFor, upTo } from "../../conformal/test/scenes.ts";
import { nestConformally } from "../src/nested/conformal.ts";
import { startNarrowing } from "../src/nested/nesting.ts";

export const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

export const sceneOfUnits = (units, seed = 0) =>
  sceneFor(graphOf(units, randomEdges(units, 2 * units, seededRandom(1))), { seed });

/** Exit t has the strength strengths[t], and noise that is partly the unit's own. With `leaving`, some stop at each exit. */
export function worldOf(task, units, { strengths = [1, 2, 3, 4], classes = 5, leaving = false } = {}) {
  const random = seededRandom(7, task);
  const columns = task === "regression" ? 3 : classes;
  const draw = { regression: () => 5 * normal(random), classification: () => Math.floor(random() * classes) }[task];
  const truths = draw
    ? Float64Array.from({ length: units }, draw)
    : Float64Array.from({ length: units * classes }, (_, at) => +(at % classes === 0 || random() < 0.3));
  const lasting = Float64Array.from({ length: units * columns }, () => normal(random));
  let [rows, values, raw] = [upTo(units), new Float64Array(units * columns), new Float32Array(units * columns)];
  const stages = strengths.map((strength, exit) => {
    if (leaving && exit > 0) rows = rows.filter((row) => lasting[row * columns] + normal(random) < 0.7);
    [values, raw] = [values.slice(), raw.slice()];
    for (const row of rows) {
      const noise = lasting.slice(row * columns, (row + 1) * columns).map((own) => 0.7 * (own + normal(random)));
      const isTrue = (column) => (draw ? truths[row] === column : truths[row * columns + column] === 1);
      const logits = noise.map((own, column) => own + strength * +isTrue(column));
      raw.set(logits, row * columns);
      const [value, reach] = [truths[row] + noise[0] / strength, Math.exp(noise[1] / 3) / strength];
      if (task === "regression") values.set([value, value - reach, value + reach], row * columns);
      else if (task === "classification") values.set(softmaxRows(logits, columns).values, row * columns);
      else
        values.set(
          logits.map((logit) => 1 / (1 + Math.exp(strength / 2 - logit))),
          row * columns,
        );
    }
    return { rows, outputs: { rows: units, columns, values }, raw: { rows: units, columns, values: raw } };
  });
  return { task, stages, scene: sceneOfUnits(units), labels: { rows: upTo(units), values: truths } };
}

/** Validation takes the first units. Calibration and test are a random split of the others. */
export function splitOf({ labels }, validation, calibration, seed = 0) {
  const others = randomPlaces(labels.rows.length - validation, seed, "split").map((place) => place + validation);
  return {
    validation: labelsAt(labels, upTo(validation)),
    calibration: labelsAt(labels, others.subarray(0, calibration)),
    test: labelsAt(labels, others.subarray(calibration)),
  };
}

export const jobOf = ({ task, scene }, score, more = {}) => ({ task, scene, score, alpha: 0.1, ...more });

export const fitConformal = (job, stages, labels, warn = (_) => {}) => nestConformally(job, stages, labels, warn);

/** A copy of the answers after each exit. */
export function answersByExit(nesting, job, stages) {
  const narrowing = startNarrowing(nesting, job);
  return stages.map((stage, exit) => {
    narrowing.narrow(exit, stage);
    return structuredClone(narrowing.answers);
  });
}

export const holds = (answers, row, truth) =>
  answers.members
    ? answers.members[row * answers.columns + truth] === 1
    : answers.lower[row] <= truth && truth <= answers.upper[row];

export const sizeOf = (answers, row) =>
  answers.members
    ? answers.members.subarray(row * answers.columns, (row + 1) * answers.columns).reduce((sum, one) => sum + one, 0)
    : answers.upper[row] - answers.lower[row];

export const meanOf = ({ rows, values }, term) =>
  Array.from(rows).reduce((sum, row, at) => sum + Number(term(row, values[at])), 0) / rows.length;

export const isNested = (sequence) =>
  sequence.slice(1).every(({ members, lower, upper }, exit) => {
    const before = sequence[exit];
    if (members) return members.every((one, at) => one <= before.members[at]);
    return lower.every((end, row) => before.lower[row] <= end && end <= upper[row] && upper[row] <= before.upper[row]);
  });

export const throughJson = (data) =>
  JSON.parse(JSON.stringify(data, (_, value) => (value === Number.POSITIVE_INFINITY ? "Infinity" : value)));
