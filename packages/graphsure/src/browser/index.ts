// graphsure: the entry file for browsers. It has the names of ../index.ts, whose types users see.
import { type Graphs, InputError } from "@graphsure/core";
import type { Calibrator } from "../calibrate/calibrator.ts";
import type { OutputArrays } from "../calibrate/from-arrays.ts";
import type { CalibrateOptions, LoadCalibratorOptions } from "../calibrate/options.ts";
import type { Model } from "../model.ts";
import type { FitOptions, LoadOptions } from "../options.ts";
import { browserPlatform, openSaved } from "./platform.ts";

export { InputError } from "@graphsure/core";
export { generateDataset, listDatasets, loadDataset, readGraph, writeGraph } from "@graphsure/core/browser";
export * from "../distill/public.ts";
export * from "../federated/public.ts";
export * from "../poison/public.ts";
export * from "../robust/public.ts";
export * from "../streams/public.ts";

export async function fit(graph: Graphs, options: FitOptions = {}): Promise<Model> {
  return (await import("../fit.ts")).fitOn(browserPlatform, graph, options);
}

export async function load(folder: string | URL, options: LoadOptions = {}): Promise<Model> {
  const { platform, name } = openSaved(folder);
  return (await import("../load.ts")).loadOn(platform, name, options);
}

export async function calibrate(data: Graphs | OutputArrays, options: CalibrateOptions = {}): Promise<Calibrator> {
  return (await (await import("../calibrate/calibrate.ts")).calibrateOn(browserPlatform, data, options)).calibrator;
}

export async function loadCalibrator(folder: string | URL, options: LoadCalibratorOptions = {}): Promise<Calibrator> {
  const { platform, name } = openSaved(folder);
  const { loadCalibratorOn } = await import("../calibrate/load-calibrator.ts");
  return (await loadCalibratorOn(platform, name, options)).calibrator;
}

export async function writeReport(): Promise<never> {
  throw new InputError("writeReport works only in Node. In a browser, audit gives the same figures as data.");
}
