// The scores of some units at one exit.
import { applyScore, isBuiltInScore, isClassScore, type Scored } from "@graphsure/conformal";
import { type Outputs, selectRows } from "@graphsure/core";
import type { NestingJob } from "./job.ts";

/** Row i of the result is unit rows[i]. Work follows `rows`, unless the score may read other units' outputs. */
export function scoreRows({ score, scene }: NestingJob, outputs: Outputs, rows: Int32Array): Scored {
  const pick = (all: Outputs): Outputs => selectRows(all, rows);
  const pickEach = (values: Float64Array): Float64Array => pick({ rows: values.length, columns: 1, values }).values;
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
