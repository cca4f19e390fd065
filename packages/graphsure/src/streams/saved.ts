import { toJson } from "../json.ts";
import type { Source } from "./types.ts";

/** All that a monitor or an adaptive predictor remembers, as plain JSON. Its other fields are its own. */
export interface StreamState {
  readonly format: string;
  readonly version: number;
}

export const STATE_VERSION = 1;
export const MONITOR_FORMAT = "graphsure-monitor";
export const PREDICTOR_FORMAT = "graphsure-adaptive-predictor";

/** A copy that shares nothing with the running stream. */
export function savedState(format: string, { model }: Source, state: object): StreamState {
  return JSON.parse(toJson({ format, version: STATE_VERSION, model: model?.mark, ...state }, 0));
}
