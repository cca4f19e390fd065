import { rocAuc } from "@graphsure/core";

/** The chance that an unfamiliar row has a higher score than a familiar one. */
export function auroc(familiar: readonly number[], unfamiliar: readonly number[]): number | undefined {
  const scores = [...familiar, ...unfamiliar];
  return rocAuc(
    { rows: scores.length, columns: 2, values: Float64Array.from(scores.flatMap((score) => [0, score])) },
    Float64Array.from(scores, (_, at) => Number(at >= familiar.length)),
  );
}
