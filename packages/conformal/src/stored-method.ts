// A method as plain data, and back.
import type { Task } from "@graphsure/core";
import type { Correction } from "./correctors/corrector.ts";
import { type CorrectorName, type OpenCompute, openCorrector } from "./correctors/named.ts";
import type { Calibrating, Method } from "./method.ts";
import { restoreScore, type ScoreSettings, scoreSettings } from "./scores/named.ts";
import type { Score } from "./scores/score.ts";

export interface StoredMethod extends Calibrating {
  readonly score: ScoreSettings;
  readonly corrector?: Correction & { readonly name: CorrectorName };
}

export function storeMethod({ task, score, corrector, ...calibrating }: Method): StoredMethod {
  return {
    ...calibrating,
    score: scoreSettings(score),
    corrector: corrector && { name: corrector.name, ...corrector.correction },
  };
}

/** `ownScore` is needed if the score was a user's own. */
export async function restoreMethod(
  task: Task,
  { score, corrector, ...calibrating }: StoredMethod,
  openCompute: OpenCompute,
  ownScore?: Score,
): Promise<Method> {
  const method = { ...calibrating, task, score: restoreScore(task, score, ownScore) };
  if (!corrector) return method;
  const { name, ...correction } = corrector;
  return { ...method, corrector: { name, correction, apply: (await openCorrector(name, openCompute)).apply } };
}
