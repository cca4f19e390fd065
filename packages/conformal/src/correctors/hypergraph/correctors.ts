// CF-HGNN is CF-GNN with M, the mean through hyperedges, in place of the mean over neighbours. With p the probabilities:
//   h = dropout(relu([p, M p, M^2 p] W + b)),   Z = log p + h W_own + M h W_shared + c.
// CCF-HGNN trains it on the mean of Z over two thinned views, with a contrast between them and a loss on hyperedge sizes.
import { type Csr, incidenceOf, type Outputs, seededRandom, wholeNumber } from "@graphsure/core";
import { constant, type Weights, weightsUnder } from "@graphsure/gnn";
import { type Dropout, joinColumns, plainLoss, product } from "@graphsure/kernels";
import * as tf from "@tensorflow/tfjs-core";
import type { Scene } from "../../scene.ts";
import { foldsOf, ofClasses, shiftedProbabilities, sizeLesson } from "../cf-gnn.ts";
import type { NetworkCorrector } from "../corrector.ts";
import { fitNetwork, type Passes, readSettings, runFitted } from "../network.ts";
import { contrastLoss, degreeLoss } from "./losses.ts";
import { dropMemberships, hyperedgeMean } from "./views.ts";

export interface Augmentation {
  /** The share of memberships that a view leaves out. */
  readonly drop: number;
  /** The weight of the contrast. The size loss has what it leaves of 1. */
  readonly contrast: number;
  readonly degree: number;
}

export const AUGMENTATION: Augmentation = { drop: 0.2, contrast: 0.5, degree: 1 };
const WIDTH = 64;
const CONTRAST_TAU = 0.5;
const DEGREE_WEIGHTS = "degree.";

type OnView = (view: Csr) => (dropout?: Dropout) => tf.Tensor2D;

/** An ordinary graph's edges are hyperedges of two. */
function incidenceIn({ items }: Scene): Csr {
  return items.incidence ?? incidenceOf(items.graph);
}

/** Without `skip` it gives the shifts alone. They start at zero, so the untrained network changes nothing. */
function build(weights: Weights, { rows, columns, values }: Outputs, width: number, skip?: () => tf.Tensor2D): OnView {
  const ofInputs = weights.matrix("inputs", 3 * columns, width);
  const [own, shared] = ["own", "shared"].map((name) => weights.matrix(name, width, columns, 0));
  const [hiddenBias, bias] = [weights.vector("hiddenBias", width, 0), weights.vector("bias", columns, 0)];
  const probabilities = constant({ rows, columns, values: Float32Array.from(values) });
  return (view) => {
    const mean = hyperedgeMean(view);
    const hops = tf.tidy(() => {
      const start = probabilities() as tf.Tensor2D;
      const near = mean(start);
      return joinColumns([start, near, mean(near)]).dataSync<"float32">().slice();
    });
    const inputs = constant({ rows, columns: 3 * columns, values: hops });
    return (dropout) => {
      const hidden = product(inputs(), ofInputs, { bias: hiddenBias, relu: true, dropout });
      return mean(product(hidden, shared), { bias, addend: product(hidden, own, { addend: skip?.() }) });
    };
  };
}

function onTwoViews(
  weights: Weights,
  onView: OnView,
  scene: Scene,
  classes: number,
  { drop, contrast, degree }: Augmentation,
): Passes["training"] {
  const [incidence, random] = [incidenceIn(scene), seededRandom(scene.seed, "views")];
  const ofSizes = degreeLoss(weightsUnder(DEGREE_WEIGHTS, weights), incidence, classes);
  return (loss, dropout) => {
    const views = [0, 1].map(() => dropMemberships(incidence, drop, random));
    // With one mask, the two differ only by their hyperedges.
    const [first, second] = views.map((view) => onView(view)(dropout));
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
      const [{ estimates, scene }, problem] = [job, ofClasses(job)];
      const lesson = sizeLesson(job, foldsOf(name, job), problem, 1 - (augmentation?.contrast ?? 0));
      const { weights, bestEpoch } = await fitNetwork(compute, job, lesson, (store) => {
        const onView = build(store, estimates, WIDTH, constant(problem.skip) as () => tf.Tensor2D);
        const intact = onView(incidenceIn(scene));
        return {
          training: augmentation
            ? onTwoViews(store, onView, scene, estimates.columns, augmentation)
            : (loss, dropout) => plainLoss(intact(dropout), loss),
          measured: intact,
        };
      });
      const kept = [...weights].filter(([weight]) => !weight.startsWith(DEGREE_WEIGHTS));
      return { settings: { width: WIDTH, bestEpoch }, weights: new Map(kept) };
    },

    apply(correction, estimates, scene) {
      const { width } = readSettings<{ width: number }>(name.toUpperCase(), correction, { width: wholeNumber(1, 4096) });
      const forward = (store: Weights): tf.Tensor2D => build(store, estimates, width)(incidenceIn(scene))();
      return shiftedProbabilities(estimates, runFitted(compute, correction, scene, forward));
    },
  });
}

export const cfHgnn: NetworkCorrector = hypergraphCorrector();
export const ccfHgnn: NetworkCorrector = hypergraphCorrector(AUGMENTATION);
