import { restoreMethod } from "@graphsure/conformal";
import { checkOptions, InputError, warnOnConsole } from "@graphsure/core";
import type { Platform } from "../platform.ts";
import { fromCalibratorFiles } from "../store/read-calibrator.ts";
import { lazyCompute } from "./calibrate.ts";
import { createCalibrator, type OpenCalibrator } from "./calibrator.ts";
import { LOAD_CALIBRATOR_RULES, type LoadCalibratorOptions } from "./options.ts";

export async function loadCalibratorOn(
  platform: Platform,
  folder: string,
  options: LoadCalibratorOptions,
): Promise<OpenCalibrator> {
  checkOptions("loadCalibrator", options, LOAD_CALIBRATOR_RULES);
  const warn = options.onWarning ?? warnOnConsole;
  const files = await platform.readModel(folder);
  try {
    const state = await fromCalibratorFiles(files);
    const method = await restoreMethod(state.report.task, state.method, lazyCompute(options, warn), options.score);
    return createCalibrator(state, { method, platform, warn });
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`The calibrator in ${folder} cannot be opened. ${error.message}`)
      : error;
  }
}
