import { conformalPValues, groupNames, scoresOfTruths } from "@graphsure/conformal";
import { InputError } from "@graphsure/core";
import type { Solution } from "./solve.ts";

/** Every class of every row; or, for numbers, the value of each row that has one. */
function questions({ reading, classes, scene }: Solution): { rows: Int32Array; values: Float64Array } {
  if (classes.length === 0) return reading.labels();
  const rows = new Int32Array(scene.items.count * classes.length).map((_, at) => Math.floor(at / classes.length));
  return { rows, values: new Float64Array(rows.length).map((_, at) => at % classes.length) };
}

/** Each answer is ranked among the calibration scores of its own group. */
export function pValuesOf(solution: Solution, keyOf: (row: number) => string): Map<string, Record<string, number>> {
  const { method, scored, scene, classes, calibration } = solution;
  if (method.weighting || solution.reading.answers || method.task === "multilabel")
    throw new InputError(
      "There are no p-values for weighted calibration, the exit set, raw intervals or many labels. Use the sets.",
    );
  const { rows, values } = questions(solution);
  const scores = scoresOfTruths(scored, rows, values);
  const nameOf = method.grouping && groupNames(method.grouping, scene, classes, calibration.communities);
  const asked = new Map<string | undefined, number[]>();
  for (const [at, row] of rows.entries()) {
    const name = nameOf?.(row, values[at]);
    if (!asked.get(name)?.push(at)) asked.set(name, [at]);
  }
  const references = new Map(calibration.groups?.map(({ name }): [string, number[]] => [name, []]));
  const lists = [...references.values()];
  for (const [at, group] of Array.from(calibration.groupOf ?? []).entries()) lists[group].push(calibration.scores[at]);

  const pValues = new Float64Array(rows.length);
  for (const [name, places] of asked) {
    const reference = name === undefined ? calibration.scores : (references.get(name) ?? []);
    for (const [at, pValue] of conformalPValues(
      reference,
      places.map((place) => scores[place]),
    ).entries())
      pValues[places[at]] = pValue;
  }
  const width = Math.max(1, classes.length);
  return new Map(
    Array.from({ length: rows.length / width }, (_, at) => {
      const own = Array.from(pValues.subarray(at * width, (at + 1) * width), (pValue, column) => [
        classes[column] ?? values[at],
        pValue,
      ]);
      return [keyOf(rows[at * width]), Object.fromEntries(own)];
    }),
  );
}
