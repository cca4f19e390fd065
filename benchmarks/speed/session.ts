// A case made ready to train, without validation, which the peer does not run either.
import type { Trained } from "@graphsure/gnn";
import { type Design, designFor } from "../../packages/graphsure/src/design.ts";
import { planFor } from "../../packages/graphsure/src/fit.ts";
import type { FitOptions } from "../../packages/graphsure/src/options.ts";
import { type Prepared, prepare } from "../../packages/graphsure/src/prepare.ts";
import { trainOn } from "../../packages/graphsure/src/train-network.ts";
import { quiet } from "../suite.ts";
import { CASES, dataOf } from "./cases.ts";

export interface Session {
  readonly prepared: Prepared;
  readonly design: Design;
  train(epochs: number, onEpoch?: () => unknown): Promise<Trained>;
}

export async function openSession(name: string, running: FitOptions): Promise<Session> {
  const options = { ...CASES[name].options, ...running };
  const prepared = prepare(await dataOf(CASES[name]), options, quiet.onWarning);
  const design = await designFor(prepared, planFor(prepared, options), options);
  const validation = { ...design.labels.validation, rows: new Int32Array(), values: new Float64Array() };
  const labels = { ...design.labels, validation };
  return {
    prepared,
    design,
    train: (epochs, onEpoch) =>
      trainOn(prepared, { ...design, labels, settings: { ...design.settings, epochs } }, { ...options, onEpoch }),
  };
}
