// Fits QuEE's error networks: one for each gate, with an output for each way on from it.
import { type DenseMatrix, joinLabels, randomPlaces, seededRandom, selectRows } from "@graphsure/core";
import { allRows } from "@graphsure/gnn";
import { squaredError } from "@graphsure/kernels";
import type { DenseLayer } from "../descent-types.ts";
import { clusterErrors } from "./cluster-errors.ts";
import { standardised } from "./cues.ts";
import type { PolicyJob } from "./kind.ts";
import {
  blockEnds,
  COARSE_BITS,
  descriptions,
  FULL_BITS,
  type Gate,
  gateInputs,
  gatesOf,
  HIDDEN,
  usesCoarse,
} from "./quee-gates.ts";
import { denseRows, type Examples, trainLayers } from "./small-network.ts";
import { atMost, heedSignal, heldOutUnits, unitErrors } from "./units.ts";

const MOST_UNITS = 3000;
const BATCH = 256;
const STEPS = 200;
/** Fast, and then slow, so that the last batches leave little noise. */
const RATES = [0.01, 0.002];

/** What a run of the network gave at the end of a block. */
interface BlockEnd {
  readonly inputs: DenseMatrix;
  /** Each unit's chance of an error if it leaves here. */
  readonly errors: Float32Array;
}

/** Indexed by the first coarse block, or 0 for none, and then by block. */
type Runs = readonly (readonly BlockEnd[])[];

async function traceRuns(job: PolicyJob): Promise<Runs> {
  const heldOut = heldOutUnits(job, MOST_UNITS);
  // The targets need no labels, so training units serve too.
  const { rows } = atMost(MOST_UNITS, joinLabels(job.labels.train, job.labels.validation), job.seed);
  const ends = blockEnds(job.depths);
  const runs: BlockEnd[][] = [];
  for (let from = 0; from < (usesCoarse(job.coarseCost) ? ends.length : 1); from++) {
    await heedSignal(job);
    const stages = from > 0 ? job.trace(ends[from - 1] + 1) : job.trace();
    const endOf = (exit: number): BlockEnd => {
      const [[known, knownBefore], [outputs, before]] = [heldOut.rows, rows].map((units) =>
        [stages[exit], stages[exit - 1]].map((stage) => stage && selectRows(stage.outputs, units)),
      );
      const [points, others] = [descriptions(job, known, knownBefore), descriptions(job, outputs, before)];
      return {
        inputs: gateInputs(job, outputs, before, () => from),
        errors: clusterErrors(points, unitErrors(job, known, heldOut.values), others, job.seed),
      };
    };
    runs.push(ends.map((exit, block) => (block < from ? runs[0][block] : endOf(exit))));
  }
  return runs;
}

/** Every other unit arrives in full precision, and the rest by each coarse prefix in turn. A barred path has NaN. */
function examplesOf(runs: Runs, { paths }: Gate, block: number): { inputs: DenseMatrix; targets: DenseMatrix } {
  const { rows, columns } = runs[0][block].inputs;
  const [inputs, targets] = [new Float32Array(rows * columns), new Float32Array(rows * paths.length)];
  const turns = paths.map((path) => (path.includes(COARSE_BITS) ? block + 1 + path.indexOf(COARSE_BITS) : 0));
  for (let row = 0; row < rows; row++) {
    const from = runs.length > 1 && block > 0 && row % 2 ? 1 + ((row >> 1) % block) : 0;
    inputs.set(runs[from][block].inputs.values.subarray(row * columns, (row + 1) * columns), row * columns);
    for (let at = 0; at < paths.length; at++) {
      const barred = from > 0 && paths[at][0] === FULL_BITS;
      const { errors } = runs[from || turns[at]][block + paths[at].length];
      targets[row * paths.length + at] = barred ? Number.NaN : errors[row];
    }
  }
  return { inputs: { rows, columns, values: inputs }, targets: { rows, columns: paths.length, values: targets } };
}

async function fitNetwork(job: PolicyJob, plain: DenseMatrix, targets: DenseMatrix): Promise<DenseLayer[]> {
  const { inputs, onPlain } = standardised(plain);
  const order = randomPlaces(inputs.rows, job.seed, "quee batches");
  const batches = Math.ceil(inputs.rows / BATCH);
  const training = Array.from(allRows(batches), (batch): Examples => {
    const rows = order.filter((_, at) => at % batches === batch);
    const wanted = denseRows(targets, rows).values;
    return { inputs: denseRows(inputs, rows), loss: (outputs) => squaredError(outputs, wanted) };
  });
  // All paths start alike, so that they come to differ only as their targets do.
  const random = seededRandom(job.seed, "quee weights");
  const draw = (): number => (2 * random() - 1) / Math.sqrt(inputs.columns);
  let layers: DenseLayer[] = [
    { weights: new Float32Array(inputs.columns * HIDDEN).map(draw), bias: new Float32Array(HIDDEN), relu: true },
    { weights: new Float32Array(HIDDEN * targets.columns), bias: new Float32Array(targets.columns), relu: false },
  ];
  const epochs = Math.ceil(STEPS / RATES.length / batches);
  for (const lr of RATES)
    layers = await trainLayers(job, layers, { training, validation: [] }, { epochs, patience: 0, lr, weightDecay: 0 });
  return [onPlain(layers[0]), layers[1]];
}

/** For each gate, its hidden layer and its last. */
export async function fitErrorNetworks(job: PolicyJob): Promise<DenseLayer[][]> {
  const runs = await traceRuns(job);
  const networks: DenseLayer[][] = [];
  for (const [block, gate] of gatesOf(job.depths, job.coarseCost).entries()) {
    const { inputs, targets } = examplesOf(runs, gate, block);
    networks.push(await fitNetwork(job, inputs, targets));
  }
  return networks;
}
