// Anytime prediction: nested sets or intervals, exit by exit, for as long as the caller waits.
import type { Scene } from "@graphsure/conformal";
import { type GraphInputs, type Label, numberRule, once, type Rule } from "@graphsure/core";
import { courseOn, narrowing } from "@graphsure/early-exit";
import { yieldToEventLoop } from "@graphsure/gnn";
import type { NestedExits } from "../network.ts";
import { checkOutputs, type Doubted, type ModelPrediction, toPredictions } from "../predictor/predictions.ts";
import type { ConformalState } from "../predictor/state.ts";
import { SHARED_RULES } from "../shared-options.ts";
import { completed, uncertaintyAt } from "../uncertainty/measures.ts";

export interface AnytimeOptions {
  /** Milliseconds from the first request. No exit is begun that is expected to end later, but the first always is. */
  readonly deadline?: number;
  /** Aborting it ends the iteration without an error, and the last step stands. */
  readonly signal?: AbortSignal;
}

export interface AnytimeStep {
  readonly depth: number;
  /** The nodes or graphs that came this far. The others keep the answers that they left with. */
  readonly running: number;
  /** Made on first use, so a step that is passed over costs little. */
  readonly predictions: Map<string, ModelPrediction>;
}

export const ANYTIME_RULES: Record<keyof AnytimeOptions, Rule> = {
  deadline: numberRule("a number of milliseconds, at least 0", (ms) => ms >= 0),
  signal: SHARED_RULES.signal,
};

export interface AnytimeJob {
  readonly exits: NestedExits;
  readonly inputs: GraphInputs;
  readonly scene: Scene;
  readonly classes: readonly Label[];
  readonly parts: ConformalState["graph"]["parts"];
  /** The total uncertainty of a value without ends. */
  readonly residual: number;
  /** When the deadline's clock began. */
  readonly start: number;
}

export async function* anytimeSteps(
  job: AnytimeJob,
  { deadline = Number.POSITIVE_INFINITY, signal }: AnytimeOptions,
): AsyncGenerator<AnytimeStep> {
  const { exits, inputs, scene, classes, parts, residual, start } = job;
  const progress = narrowing(courseOn(exits, inputs), exits.nesting, { ...exits.job, scene }, exits.setSize);
  let [begun, isFirst] = [performance.now(), true];
  for (const reached of progress) {
    checkOutputs(scene.items, reached.outputs);
    // The next exit overwrites these arrays.
    const { outputs, raw, answers, depths, depth, running } = structuredClone(reached);
    const predictions = once(() => {
      const uncertainty = uncertaintyAt(completed(exits.open.reader.uncertainty(raw, outputs), scene.items, residual));
      const answered = { task: exits.job.task, classes, scene, estimates: outputs, answers, depths };
      const fieldsAt = (row: number): Doubted => ({ uncertainty: uncertainty(row) });
      return toPredictions({ ...answered, fieldsAt }, parts, scene.items.key) as Map<string, ModelPrediction>;
    });
    // The first exit's time includes the encoder's, and says little about the next.
    const expected = isFirst ? 0 : performance.now() - begun;
    yield {
      depth,
      running,
      get predictions() {
        return predictions();
      },
    };
    await yieldToEventLoop();
    [begun, isFirst] = [performance.now(), false];
    if (signal?.aborted || begun + expected - start >= deadline) return;
  }
}
