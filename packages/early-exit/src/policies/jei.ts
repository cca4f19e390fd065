// JEI-DNN: gates and the exits' last layers, fitted in turn on a frozen network.
import { storeVectors } from "@graphsure/conformal";
import {
  type DenseMatrix,
  labelsAt,
  meanOf,
  type Outputs,
  type SomeLabels,
  seededRandom,
  selectRows,
} from "@graphsure/core";
import { allRows } from "@graphsure/gnn";
import type { DenseLayer } from "../descent-types.ts";
import { LEAVE } from "../policy.ts";
import { cuesOf } from "./cues.ts";
import { exitCosts, exitShare, fitGates, GATE_SIZE, type Gates, gateValue, leaves, walkGates } from "./jei-gates.ts";
import type { PolicyJob, PolicyKind } from "./kind.ts";
import { denseRows, type Examples, runLayers, trainLayers } from "./small-network.ts";
import { finiteVector } from "./stored.ts";
import { atMost, heedSignal, heldOutUnits, unitLosses } from "./units.ts";

const DEFAULT_LAMBDA = 0.1;
/** The lambdas among which a budget chooses, by halving. */
const LAMBDAS = Array.from({ length: 15 }, (_, at) => 10 ** (at / 4 - 2.5));
const MOST_ROUNDS = 3;
/** Bounds on units times exits, for the gates and for the heads. */
const MOST_GATE_ANSWERS = 30_000;
const MOST_HEAD_ANSWERS = 80_000;
/** A head with fewer units of its own stays as it is. */
const FEWEST_TO_SPECIALISE = 20;
const HEAD_TRAINING = { epochs: 20, patience: 5, lr: 0.01, weightDecay: 5e-4 };

/** Units, with what each exit's last layer reads, and what the exit gave before any was retrained. */
interface Sample extends SomeLabels {
  readonly states: readonly DenseMatrix[];
  readonly given: readonly Outputs[];
}

interface Answers {
  readonly cues: readonly DenseMatrix[];
  readonly losses: readonly Float64Array[];
}

function answersOf(job: PolicyJob, heads: readonly DenseLayer[], { states, given, values }: Sample): Answers {
  const outputs = given.map((own, exit) =>
    heads[exit] ? runLayers(job.compute, [heads[exit]], states[exit], (raw) => job.head.read(raw)) : own,
  );
  return {
    cues: outputs.map((own, exit) => cuesOf(job, own, outputs[exit - 1])),
    losses: outputs.map((own) => unitLosses(job, own, values)),
  };
}

async function gatePhase(job: PolicyJob, { cues, losses }: Answers, lambda: number): Promise<Gates> {
  await heedSignal(job);
  return fitGates(cues, exitCosts(losses, job.depths, lambda));
}

/** Each head learns from the units drawn for it from P, which is the sum of P_t loss_t in expectation. */
async function headPhase(
  job: PolicyJob,
  heads: readonly DenseLayer[],
  { gates }: Gates,
  samples: readonly [training: Sample, heldOut: Sample],
): Promise<DenseLayer[]> {
  const random = seededRandom(job.seed, "jei exits");
  const drawn = samples.map((sample) => {
    const draws = new Float64Array(sample.rows.length).map(random);
    const { cues } = answersOf(job, heads, sample);
    return walkGates(gates, cues, 0, (gate, spent, row) => draws[row] < spent + exitShare(gate, spent));
  });
  const next = [...heads];
  for (let exit = 0; exit < gates.length; exit++) {
    const places = drawn.map((exits) => allRows(exits.length).filter((row) => exits[row] === exit));
    if (places.some(({ length }) => length < FEWEST_TO_SPECIALISE)) continue;
    const [training, heldOut] = samples.map(
      (sample, at): Examples => ({
        inputs: denseRows(sample.states[exit], places[at]),
        loss: job.head.loss(labelsAt(sample, places[at]).values),
      }),
    );
    // Adam moves every weight by about lr, so large states need a smaller one.
    const lr = HEAD_TRAINING.lr / Math.max(1, meanOf(training.inputs.values.map(Math.abs)));
    const examples = { training: [training], validation: [heldOut] };
    [next[exit]] = await trainLayers(job, [heads[exit]], examples, { ...HEAD_TRAINING, lr });
  }
  return next;
}

/** The user's; or, of those tried, the one whose gates come nearest the budget. */
async function chooseLambda(job: PolicyJob, answers: Answers): Promise<number> {
  if (job.depthCost !== undefined || job.budget === undefined) return job.depthCost ?? DEFAULT_LAMBDA;
  let best = { lambda: DEFAULT_LAMBDA, miss: Number.POSITIVE_INFINITY };
  for (let low = 0, high = LAMBDAS.length; low < high; ) {
    const middle = (low + high) >> 1;
    const { exits } = await gatePhase(job, answers, LAMBDAS[middle]);
    const excess = meanOf(Float64Array.from(exits, (exit) => job.depths[exit])) - job.budget;
    if (Math.abs(excess) < best.miss) best = { lambda: LAMBDAS[middle], miss: Math.abs(excess) };
    if (excess > 0) low = middle + 1;
    else high = middle;
  }
  return best.lambda;
}

function samplesOf(job: PolicyJob): [training: Sample, heldOut: Sample] {
  const share = (answers: number): number => Math.ceil(answers / job.depths.length);
  const heldOut = heldOutUnits(job, share(MOST_GATE_ANSWERS));
  const stages = job.trace();
  const withStates = (units: SomeLabels): Sample => ({
    ...units,
    states: stages.map(({ states }) => denseRows(states, units.rows)),
    given: stages.map(({ outputs }) => selectRows(outputs, units.rows)),
  });
  return [withStates(atMost(share(MOST_HEAD_ANSWERS), job.labels.train, job.seed)), withStates(heldOut)];
}

export const jei: PolicyKind = {
  async fit(job) {
    await heedSignal(job);
    const samples = samplesOf(job);
    const first = answersOf(job, job.heads, samples[1]);
    const lambda = await chooseLambda(job, first);
    let best = { heads: job.heads, ...(await gatePhase(job, first, lambda)) };
    for (let round = 0; round < MOST_ROUNDS && job.heads.length > 0; round++) {
      const heads = await headPhase(job, best.heads, best, samples);
      const gates = await gatePhase(job, answersOf(job, heads, samples[1]), lambda);
      if (!(gates.cost < best.cost)) break;
      best = { heads, ...gates };
    }
    const gates = Float32Array.from(best.gates.flatMap((gate) => [...gate]));
    return { settings: { lambda }, weights: storeVectors({ gates }), heads: best.heads };
  },
  open(data, shape) {
    const gates = finiteVector(data, "gates", (shape.depths.length - 1) * GATE_SIZE);
    return {
      name: "jei",
      decide(view) {
        const { exit, rows, memory, eagerness } = view;
        const gate = Float64Array.from(gates.subarray(exit * GATE_SIZE, (exit + 1) * GATE_SIZE));
        const cues = cuesOf(shape, view.outputs(), shape.task === "regression" ? view.previous() : undefined).values;
        const choices = new Uint8Array(rows.length);
        for (let at = 0; at < rows.length; at++) {
          const value = gateValue(gate, cues, at, eagerness);
          choices[at] = LEAVE * Number(leaves(value, memory[rows[at]]));
          memory[rows[at]] += value;
        }
        return choices;
      },
    };
  },
};
