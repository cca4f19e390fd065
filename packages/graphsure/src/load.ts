import { restoreMethod, restoreScore } from "@graphsure/conformal";
import { checkOptions, InputError, inputWidths, quote, quoteList, warnOnConsole } from "@graphsure/core";
import { openExits } from "@graphsure/early-exit";
import { type Backbone, makeHead, unusedWeights } from "@graphsure/gnn";
import { type Compute, openCompute } from "@graphsure/kernels";
import { BACKBONES, isModelName } from "./backbones.ts";
import { createModel, type Model } from "./model.ts";
import { knownEdgesOf, type ModelState } from "./model-state.ts";
import type { Network } from "./network.ts";
import { LOAD_RULES, type LoadOptions } from "./options.ts";
import type { Platform } from "./platform.ts";

function backboneFor({ name, builtIn, options }: ModelState["backbone"], given: Backbone | undefined): Backbone {
  if (given && given.name !== name)
    throw new InputError(`It was trained with the backbone ${quote(name)}, not ${quote(given.name)}.`);
  if (builtIn && !isModelName(name))
    throw new InputError(`Its backbone ${quote(name)} is unknown to this release. Upgrade Graphsure.`);
  if (builtIn && isModelName(name)) return BACKBONES[name](options);
  if (given) return given;
  throw new InputError(
    `It was trained with a backbone of your own, ${quote(name)}, and holds no code. Open it from a script, with load(folder, { model: backbone }).`,
  );
}

function networkFor(state: ModelState, compute: Compute, options: LoadOptions): Network {
  const { readout, head, sampling, isRaw, encoding, weights, exits, method, report } = state;
  const backbone = backboneFor(state.backbone, options.model);
  const architecture = {
    backbone,
    readout,
    head: makeHead(head, options.head),
    sampling,
    widths: inputWidths(encoding),
    memory: report.memory,
  };
  const network = { compute, architecture, weights, isRaw, knownEdges: knownEdgesOf(state) };
  if (exits) {
    const { task } = report;
    const job = {
      task,
      alpha: method.alpha,
      neverEmpty: method.neverEmpty,
      score: restoreScore(task, exits.score, options.score),
    };
    const { nesting, setSize } = exits;
    return { ...network, exits: { ...openExits({ ...network, task }, exits, options.exit), nesting, job, setSize } };
  }
  const unused = unusedWeights(compute, architecture, weights);
  if (unused.length === 0) return network;
  throw new InputError(
    `Its network has no use for the saved weights ${quoteList(unused)}. Restore the model, or train it again.`,
  );
}

export async function loadOn(platform: Platform, folder: string, options: LoadOptions): Promise<Model> {
  checkOptions("load", options, LOAD_RULES);
  const warn = options.onWarning ?? warnOnConsole;
  const files = await platform.readModel(folder);
  const compute = await openCompute({ backend: options.backend, threads: options.threads, onWarning: warn });
  // The schema's library is heavy, and only this needs it.
  const { fromModelFiles } = await import("./store/read-model.ts");
  try {
    const state = await fromModelFiles(files);
    const network = networkFor(state, compute, options);
    const method = await restoreMethod(state.report.task, state.method, async () => compute, options.score);
    return createModel(state, { network, method, platform, warn, noiseSeed: options.noiseSeed });
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`The model in ${folder} cannot be opened. ${error.message}`)
      : error;
  }
}
