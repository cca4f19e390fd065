// CF-HGNN is CF-GNN with M, the mean through hyperedges, in place of the mean over neighbours. With p the probabilities:
//   h = dropout(relu([p, M p, M^2 p] W + b)),   Z = log p + h W_own + M h W_shared + c.
// CCF-HGNN trains it on the mean of Z over two thinned views, with a contrast between them and a loss on hyperedge sizes.
import { type Csr, incidenceOf, type Outputs, seededRandom, wholeNumber } from "@graphsure/core";
import { type Constant, constant, type Weights, weightsUnder } from "@graphsure/gnn";
import { type Dropout, joinColumns, plainLoss, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Scene } from "../../scene.ts";
import { foldsOf, ofClasses, shiftedProbabilities, sizeLesson } from "../cf-gnn.ts";
import type { CorrectorJob, NetworkCorrector } from "../corrector.ts";
import { fitNetwork, type Passes, readSettings, runFitted } from "../network.ts";
import { contrastLoss, degreeLoss } from "./losses.ts";
import { dropMemberships, type HyperedgeMean, hyperedgeMean } from "./views.ts";

export interface Augmentation {
  /** The share of memberships that a view leaves out. */
  readonly drop: number;
  /** The weight of the contrast. The size loss has what it leaves of 1. */
  readonly contrast: number;
  readonly degree: number;
}

const AUGMENTATION: Augmentation = { drop: 0.2, contrast: 0.5, degree: 1 };
const WIDTH = 64;
const CONTRAST_TAU = 0.5;
const DEGREE_WEIGHTS = "degree.";

/** Each gives Z [nodes, classes]. */
interface Network {
  /** For many passes: the hops are worked out once. */
  intact(dropout?: Dropout): tf.Tensor2D;
  onView(view: Csr, dropout: Dropout): tf.Tensor2D;
}

/** An ordinary graph's edges are hyperedges of two. */
function incidenceIn({ items }: Scene): Csr {
  return items.incidence ?? incidenceOf(items.graph);
}

/** Without `skip` it gives the shifts alone. They start at zero, so the untrained network changes nothing. */
function build(weights: Weights, estimates: Outputs, incidence: Csr, width: number, skip?: Constant): Network {
  const { rows, columns } = estimates;
  const ofInputs = weights.matrix("inputs", 3 * columns, width);
  const [own, shared] = ["own", "shared"].map((name) => weights.matrix(name, width, columns, 0));
  const [hiddenBias, bias] = [weights.vector("hiddenBias", width, 0), weights.vector("bias", columns, 0)];
  const probabilities = constant({ rows, columns, values: Float32Array.from(estimates.values) });
  const hopsBy = (mean: HyperedgeMean): tf.Tensor2D => {
    const start = probabilities() as tf.Tensor2D;
    const near = mean(start);
    return joinColumns([start, near, mean(near)]);
  };
  const forward = (mean: HyperedgeMean, hops: ReturnType<Constant>, dropout?: Dropout): tf.Tensor2D => {
    const hidden = product(hops, ofInputs, { bias: hiddenBias, relu: true, dropout });
    const addend = product(hidden, own, { addend: skip?.() as tf.Tensor2D | undefined });
    return mean(product(hidden, shared), { bias, addend });
  };
  const intactMean = hyperedgeMean(incidence);
  const values = tf.tidy(() => hopsBy(intactMean).dataSync<"float32">().slice());
  const intactHops = constant({ rows, columns: 3 * columns, values });
  return {
    intact: (dropout) => forward(intactMean, intactHops(), dropout),
    onView(view, dropout) {
      const mean = hyperedgeMean(view);
      return forward(mean, hopsBy(mean), dropout);
    },
  };
}

function onTwoViews(
  weights: Weights,
  { onView }: Network,
  incidence: Csr,
  { estimates, scene }: CorrectorJob,
  { drop, contrast, degree }: Augmentation,
): Passes["training"] {
  const random = seededRandom(scene.seed, "views");
  const ofSizes = degreeLoss(weightsUnder(DEGREE_WEIGHTS, weights), incidence, estimates.columns);
  return (loss, dropout) => {
    const views = [0, 1].map(() => dropMemberships(incidence, drop, random));
    // With one mask, the two differ only by their hyperedges.
    const [first, second] = views.map((view) => onView(view, dropout));
    return tf.addN([
      plainLoss(tf.mul<tf.Tensor2D>(tf.add(first, second), 0.5), loss),
      tf.mul<tf.Scalar>(contrastLoss(first, second, CONTRAST_TAU, random), contrast),
      tf.mul<tf.Scalar>(tf.add(ofSizes(first, views[0], random), ofSizes(second, views[1], random)), degree),
    ]);
  };
}

/** CCF-HGNN, or without an augmentation CF-HGNN. Both choose their epoch, and are applied, on the intact hypergraph. */
export function hypergraphCorrector(augmentation?: Augmentation): NetworkCorrector {
  const name = augmentation ? "ccf-hgnn" : "cf-hgnn";
  return (compute) => ({
    async fit(job) {
      const [incidence, problem] = [incidenceIn(job.scene), ofClasses(job)];
      const lesson = sizeLesson(job, foldsOf(name, job), problem, 1 - (augmentation?.contrast ?? 0));
      const { weights, bestEpoch } = await fitNetwork(compute, job, lesson, (store) => {
        const network = build(store, job.estimates, incidence, WIDTH, constant(problem.skip));
        return {
          training: augmentation
            ? onTwoViews(store, network, incidence, job, augmentation)
            : (loss, dropout) => plainLoss(network.intact(dropout), loss),
          measured: network.intact,
        };
      });
      const kept = [...weights].filter(([weight]) => !weight.startsWith(DEGREE_WEIGHTS));
      return { settings: { width: WIDTH, bestEpoch }, weights: new Map(kept) };
    },

    apply(correction, estimates, scene) {
      const rules = { width: wholeNumber(1, 4096) };
      const { width } = readSettings<{ width: number }>(name.toUpperCase(), correction, rules);
      const forward = (store: Weights): tf.Tensor2D => build(store, estimates, incidenceIn(scene), width).intact();
      return shiftedProbabilities(estimates, runFitted(compute, correction, scene, forward));
    },
  });
}

export const cfHgnn: NetworkCorrector = hypergraphCorrector();
export const ccfHgnn: NetworkCorrector = hypergraphCorrector(AUGMENTATION);
