import { fitCombiner, isWrong, type RiskSignals, type RiskWeights } from "@graphsure/conformal";
import { InputError, quote } from "@graphsure/core";
import { openMonitor } from "./monitor.ts";
import type { MonitorOptions, ObserveOptions } from "./options.ts";
import { advance } from "./past.ts";
import { readLabels, type StreamInput, type StreamLabels } from "./source.ts";

export interface LabelledStep extends ObserveOptions {
  readonly input: StreamInput;
  /** Of some of its rows, which the model was not trained on. */
  readonly labels: StreamLabels;
}

const MOST_LABELS = 1_000_000;

export async function fitWeightsOn(
  stream: Iterable<LabelledStep> | AsyncIterable<LabelledStep>,
  options: MonitorOptions,
): Promise<RiskWeights> {
  const { source, settings, past } = await openMonitor("fitRiskWeights", options);
  if (!(Symbol.iterator in Object(stream) || Symbol.asyncIterator in Object(stream)))
    throw new InputError(`The stream is ${quote(stream)}. Give a list or a generator of { input, labels }.`);
  const [examples, wrong] = [[] as RiskSignals[], [] as boolean[]];
  for await (const step of stream) {
    const { input, labels, ...others } = { ...step };
    const { mixed, signals } = advance(past, source, settings, input, others);
    const truths = new Map(past.layout && readLabels(labels, past.layout).map(({ key, truth }) => [key, truth]));
    for (const [at, { key, outputs }] of mixed.entries()) {
      const truth = truths.get(key);
      if (truth === undefined) continue;
      examples.push(signals[at]);
      wrong.push(isWrong(outputs, truth, past.scale));
    }
    if (wrong.length > MOST_LABELS)
      throw new InputError(
        `The stream has over ${MOST_LABELS} labelled rows. Five weights need far fewer: shorten it.`,
      );
  }
  if (wrong.includes(true) && wrong.includes(false)) return fitCombiner(examples, wrong);
  throw new InputError(
    `Of the stream's ${wrong.length} labelled rows, ${wrong.filter(Boolean).length} were predicted wrongly. Fitting needs some that are right and some that are wrong: add clean and corrupted stretches.`,
  );
}
