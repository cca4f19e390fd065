// The head that `fit` was asked for, or that suits the conformal method. Only training and validation labels are read.
import type { Plan } from "@graphsure/conformal";
import { InputError, optionName, refuseOption, type Warn } from "@graphsure/core";
import {
  type BuiltHead,
  COLLAPSING_COST,
  checkHeadTask,
  HEADS,
  type Head,
  headFor,
  headName,
  isHeadName,
  makeHead,
  settingsOfHead,
} from "@graphsure/gnn";
import type { FitOptions } from "../options.ts";
import type { Prepared } from "../prepare.ts";

export const RAW_CAVEAT =
  "These are the head's own intervals, which are not calibrated and have no coverage guarantee.";

export function askedHeadName({ head }: FitOptions): string | undefined {
  return typeof head === "object" ? head.name : head;
}

function askedHead({ head, violation, widthCost }: FitOptions): Head | undefined {
  for (const [option, value] of Object.entries({ violation, widthCost }))
    if (value !== undefined && head !== "qpi")
      refuseOption(option, `needs ${optionName("head")} to be qpi. Set that, or leave it out`);
  if (typeof head === "object") return head;
  return head !== undefined && isHeadName(head) ? HEADS[head]({ violation, widthCost }) : undefined;
}

function checkCounts({ items, target }: Prepared): void {
  for (const { rows, values } of [target.labels.train, target.labels.validation]) {
    const bad = values.findIndex((value) => !Number.isInteger(value) || value < 0);
    if (bad >= 0)
      refuseOption(
        "head",
        `is natpn-count, which is for whole numbers from 0, but ${items.describe(rows[bad])} has ${values[bad]}. Use natpn`,
      );
  }
}

/** Raw intervals pass through no conformal step. */
export function checkRaw({ raw, method, score, group, importance, exit }: FitOptions): void {
  const asked = { method: method !== "split" && method, score, group, importance, exit: exit === "set" };
  const clash = Object.entries(asked).find(([, value]) => value);
  if (raw && clash)
    refuseOption(
      "raw",
      `leaves out calibration, which this ${optionName(clash[0])} is a part of. Leave one of them out`,
    );
}

/** Numbers get quantiles unless the method has no use for them. With `isScaled`, a value alone has a scale. */
export function chooseHead(
  options: FitOptions,
  plan: Plan,
  prepared: Prepared,
  isScaled: boolean,
  warn: Warn,
): BuiltHead {
  const [{ name, score, corrector, alpha }, { items, target }] = [plan, prepared];
  const asked = askedHead(options);
  if (options.head && !asked) checkHeadTask(options.head as string, ["regression"], target.task);
  const hasScale = isScaled || corrector === "rr-gnn" || corrector === "neighbours";
  const scoreNeedsEnds =
    target.task === "regression" && score && (score.name.endsWith("cqr") || (score.name === "scaled" && !hasScale));
  const canUseEnds = score
    ? scoreNeedsEnds
    : options.raw ||
      ["auto", "cf-gnn", "rr-gnn"].includes(name) ||
      options.exit === "set" ||
      options.exit === "anytime";
  const settings = asked
    ? settingsOfHead(asked, { ...target, level: items.level, alpha }, target.labels.train)
    : headFor(
        target,
        target.labels.train,
        options.head === "quantile" || (!options.head && canUseEnds) ? alpha : undefined,
      );
  const head = makeHead(settings, asked);

  if (scoreNeedsEnds && settings.kind === "value")
    throw new InputError(
      `The score ${score.name} needs quantiles. Set ${optionName("head")} to quantile, or leave it out.`,
    );
  if (options.raw && settings.kind !== "quantile")
    refuseOption(
      "raw",
      `is for a head that gives intervals, and the head ${headName(settings)} does not. Leave it out`,
    );
  const recipe = settings.recipe?.own ? undefined : settings.recipe;
  if (recipe?.name === "natpn-count") checkCounts(prepared);
  if (recipe?.options?.widthCost === COLLAPSING_COST && !recipe.options.smooth)
    warn(`At a widthCost of ${COLLAPSING_COST}, QpiGNN's own intervals are on the edge of shrinking to nothing.`);
  return head;
}
