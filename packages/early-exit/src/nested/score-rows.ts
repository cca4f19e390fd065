// The scores of some units at one exit.
import { applyScore, isBuiltInScore, isClassScore, type Scored } from "@graphsure/conformal";
import type { Outputs } from "@graphsure/core";
import type { NestingJob } from "./job.ts";

/** The listed rows of a matrix. It makes no view for each row, as it runs at every exit. */
function gather(values: Float64Array, columns: number, rows: Int32Array): Float64Array {
  const some = new Float64Array(rows.length * columns);
  for (let place = 0, to = 0; place < rows.length; place++)
    for (let from = rows[place] * columns, end = from + columns; from < end; from++) some[to++] = values[from];
  return some;
}

/** Row i of the result is unit rows[i]. Work follows `rows`, unless the score may read other units' outputs. */
export function scoreRows({ score, scene }: NestingJob, outputs: Outputs, rows: Int32Array): Scored {
  const pick = ({ columns, values }: Outputs): Outputs => ({
    rows: rows.length,
    columns,
    values: gather(values, columns, rows),
  });
  const pickEach = (values: Float64Array): Float64Array => gather(values, 1, rows);
  const estimates = pick(outputs);
  const readsOwnRowOnly = isBuiltInScore(score) && !(isClassScore(score) && score.base);
  if (readsOwnRowOnly) {
    const items = { ...scene.items, count: rows.length, describe: (at: number) => scene.items.describe(rows[at]) };
    return applyScore(score, estimates, { ...scene, items, uniforms: () => pickEach(scene.uniforms()) });
  }
  const { scores, bands } = applyScore(score, outputs, scene);
  if (scores) return { estimates, scores: pick(scores) };
  const scale = bands.scale && pickEach(bands.scale);
  return { estimates, bands: { lower: pickEach(bands.lower), upper: pickEach(bands.upper), scale } };
}
