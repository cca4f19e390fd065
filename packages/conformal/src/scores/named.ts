// Scores by name: as users ask for them, and as a saved model holds them.
import { InputError, optionName, quote, type Task } from "@graphsure/core";
import { absolute, cqr, scaled, scaledCqr } from "./bands.ts";
import { aps, raps, saps } from "./cumulative.ts";
import { lac, scaledSurprise } from "./lac.ts";
import { type ClassScore, isBuiltInScore, isClassScore, type Score, type ValueScore } from "./score.ts";
import { daps, snaps } from "./smoothed.ts";

export interface ScoreSettings {
  readonly name: string;
  /** Set for a user's own score, which `load` must be given. */
  readonly own?: true;
  readonly options?: Readonly<Record<string, number | string | boolean>>;
  readonly base?: ScoreSettings;
}

const PLAIN = new Map<string, (options?: object) => ClassScore>(
  Object.entries({ lac, aps, raps, saps, scaled: scaledSurprise }),
);
const SMOOTHED = new Map<string, (base?: ClassScore, options?: object) => ClassScore>(Object.entries({ daps, snaps }));
const FOR_VALUES = new Map<string, () => ValueScore>(
  Object.entries({ absolute, scaled, cqr, "scaled-cqr": scaledCqr }),
);

function builtIn(task: Task, { name, options, base }: ScoreSettings): Score | undefined {
  if (task === "regression") return base ? undefined : FOR_VALUES.get(name)?.();
  if (task === "multilabel") return name === "lac" && !base ? lac() : undefined;
  if (!base) return PLAIN.get(name)?.(options);
  const inner = builtIn(task, base);
  return inner && SMOOTHED.get(name)?.(inner as ClassScore, options);
}

const CHOICES: Record<Task, string> = {
  classification: `For classes it must be one of ${[...PLAIN.keys(), ...SMOOTHED.keys()].join(", ")}, or daps or snaps over another, as in daps:lac`,
  regression: `For numbers it must be one of ${[...FOR_VALUES.keys()].join(", ")}`,
  multilabel: "For many labels it must be lac",
};

/** "daps:raps" is DAPS over RAPS, and "daps" alone is over APS. */
export function namedScore(task: Task, text: string, randomised?: boolean): Score {
  const [name, baseName = SMOOTHED.has(name) ? "aps" : undefined, ...rest] = text.split(":");
  const innermost = { name: baseName ?? name, ...(randomised !== undefined && { options: { randomised } }) };
  const score = rest.length > 0 ? undefined : builtIn(task, baseName ? { name, base: innermost } : innermost);
  if (!score) throw new InputError(`${optionName("score")} is ${quote(text)}. ${CHOICES[task]}.`);
  return score;
}

export function scoreName(score: Score): string {
  return isClassScore(score) && score.base ? `${score.name}:${scoreName(score.base)}` : score.name;
}

export function scoreSettings(score: Score): ScoreSettings {
  if (!isBuiltInScore(score)) return { name: scoreName(score), own: true, options: score.options };
  const base = isClassScore(score) ? score.base : undefined;
  return { name: score.name, options: score.options, base: base && scoreSettings(base) };
}

export function restoreScore(task: Task, settings: ScoreSettings, given: Score | undefined): Score {
  if (!settings.own) {
    const score = builtIn(task, settings);
    if (score) return score;
    throw new InputError(`Its score ${quote(settings.name)} is unknown to this release. Upgrade Graphsure.`);
  }
  if (given && scoreName(given) === settings.name) return given;
  throw new InputError(
    `It was calibrated with a score of your own, ${quote(settings.name)}, and holds no code. Open it from a script, with the option score set to that score.`,
  );
}
