// Anchors, ensembles and MC dropout, checked before any training.
import type { Plan } from "@graphsure/conformal";
import { InputError, LIMITS, optionName, refuseOption } from "@graphsure/core";
import {
  type AnchorSettings,
  type Architecture,
  type Backbone,
  headName,
  isBuiltIn,
  readerOf,
  type Sampling,
} from "@graphsure/gnn";
import type { FitOptions } from "../options.ts";

const DEFAULT_ANCHORS = 10;

function chooseAnchor(
  { anchor: place, anchors, anchorAfter, anchorRule }: FitOptions,
  backbone: Backbone,
): AnchorSettings | undefined {
  for (const [option, value] of Object.entries({ anchors, anchorRule }))
    if (value !== undefined && !place) refuseOption(option, `needs ${optionName("anchor")}. Set that, or leave it out`);
  if (anchorAfter !== undefined && place !== "hidden")
    refuseOption("anchorAfter", `needs ${optionName("anchor")} to be hidden. Set that, or leave it out`);
  if (!place) return undefined;
  const depth = Number(backbone.options?.depth);
  const after = anchorAfter ?? (Math.ceil(depth / 2) || 1);
  if (after > depth) refuseOption("anchorAfter", `is ${after}, but the backbone has ${depth} layers. Lower it`);
  return {
    place,
    count: anchors ?? DEFAULT_ANCHORS,
    ...(place === "hidden" && { after }),
    ...(anchorRule && anchorRule !== "mean" && { rule: anchorRule }),
  };
}

export function hasNoDropout(backbone: Backbone): boolean {
  return isBuiltIn(backbone) && !backbone.options?.dropout && !backbone.options?.inputDropout;
}

export function chooseSampling(
  options: FitOptions,
  { name, task, corrector, score }: Plan,
  backbone: Backbone,
): Sampling | undefined {
  const { ensemble = 1, mcDropout: dropoutPasses, exit } = options;
  const anchor = chooseAnchor(options, backbone);
  if (dropoutPasses && hasNoDropout(backbone))
    refuseOption(
      "mcDropout",
      "needs a backbone with dropout, without which all passes agree. Give it some, or leave this out",
    );
  if (!anchor && ensemble === 1 && !dropoutPasses) return undefined;
  // Correctors and nested sets keep no scale.
  const isScaled = task === "regression" && !corrector && !exit && (name !== "auto" || score?.name === "scaled");
  return { anchor, members: ensemble > 1 ? ensemble : undefined, dropoutPasses, isScaled };
}

export function checkSampling(architecture: Architecture, rows: number): void {
  const { sampling, readout, head } = architecture;
  if (!sampling) return;
  const [{ anchor }, { settings }] = [sampling, head];
  if (anchor?.place === "readout" && readout.level === "edge" && readout.model && readout.model !== "line")
    refuseOption(
      "anchor",
      `is readout, but the edge model ${readout.model} has no vector for an edge to anchor. Set it to input or hidden`,
    );
  if (anchor?.rule && (settings.kind !== "softmax" || settings.recipe))
    refuseOption(
      "anchorRule",
      `is ${anchor.rule}, which adjusts the plain softmax of classes, but the head is ${headName(settings)}. Leave it out`,
    );
  const [entries, most] = [rows * readerOf(architecture).width, LIMITS.matrixEntries / 4];
  if (entries > most)
    throw new InputError(
      `All passes would give ${entries} outputs, above the limit of ${most}. Use fewer anchors, members or passes of dropout.`,
    );
}
