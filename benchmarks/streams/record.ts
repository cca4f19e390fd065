// A model's outputs on Cora as it changes from step to step, recorded once for all the streams that replay them.
import { type ArrayGraph, type CategoryColumn, type Random, seededRandom, type VectorColumn } from "@graphsure/core";
import { fit, readGraph } from "../../packages/graphsure/src/index.ts";
import { columnOf, withColumn } from "../../packages/graphsure/src/node/suites/protocols/columns.ts";
import { modelSource } from "../../packages/graphsure/src/streams/model-source.ts";
import { quiet, range } from "../suite.ts";

export interface Sighting {
  readonly key: string;
  readonly probabilities: readonly number[];
  readonly hidden?: readonly number[];
  /** The place of its class. */
  readonly truth: number;
}

/** Each step's sightings of the same nodes, in the same order. */
export type Stretch = readonly (readonly Sighting[])[];

export interface Recording {
  readonly clean: Stretch;
  readonly corrupted: Readonly<Record<string, Stretch>>;
}

const [CLEAN_STEPS, CORRUPTED_STEPS, TEST_NODES] = [300, 60, 400];
/** The share of the words and of the edges that any step lacks. */
const LOST = 0.05;

type Corruption = (graph: ArrayGraph, random: Random) => ArrayGraph;

function withWords(graph: ArrayGraph, change: (words: Int32Array, all: number) => Iterable<number>): ArrayGraph {
  const { matrix } = columnOf<VectorColumn>(graph, "features");
  if (!("offsets" in matrix)) throw new Error("The features must be sparse.");
  const [offsets, words] = [new Int32Array(matrix.rows + 1), [] as number[]];
  for (let row = 0; row < matrix.rows; row++) {
    const own = Int32Array.from(
      change(matrix.indices.subarray(matrix.offsets[row], matrix.offsets[row + 1]), matrix.columns),
    );
    own.sort();
    for (let at = 0; at < own.length; at++) if (at === 0 || own[at] !== own[at - 1]) words.push(own[at]);
    offsets[row + 1] = words.length;
  }
  const changed = {
    ...matrix,
    offsets,
    indices: Int32Array.from(words),
    values: new Float32Array(words.length).fill(1),
  };
  return withColumn(graph, "features", { type: "vector", matrix: changed });
}

function loseWords(share: number): Corruption {
  return (graph, random) => withWords(graph, (words) => words.filter(() => random() >= share));
}

function loseEdges(share: number): Corruption {
  return (graph, random) => {
    const kept = graph.sources.map(() => Number(random() >= share));
    const [sources, targets] = [graph.sources, graph.targets].map((ends) => ends.filter((_, edge) => kept[edge]));
    return { ...graph, sources, targets, edgeAttributes: undefined };
  };
}

const CORRUPTIONS: Record<string, Corruption> = {
  "90% of words lost": loseWords(0.9),
  "70% of words random": (graph, random) =>
    withWords(graph, (words, all) => words.map((word) => (random() < 0.7 ? Math.floor(random() * all) : word))),
  "90% of edges lost": loseEdges(0.9),
  "half of edges rewired": (graph, random) => ({
    ...graph,
    targets: graph.targets.map((node) => (random() < 0.5 ? Math.floor(random() * graph.nodeCount) : node)),
  }),
  "one paper's words added to all": (graph) => {
    let first: Int32Array | undefined;
    return withWords(graph, (words) => {
      first ??= words;
      return [...words, ...first];
    });
  },
};

export const RELABELLED = "a third of nodes change class";
export const CORRUPTION_NAMES: readonly string[] = [...Object.keys(CORRUPTIONS), RELABELLED];

export async function record(
  seed: number,
): Promise<{ validation: Recording; test: Recording; calibration: readonly Sighting[] }> {
  const graph = await readGraph("cora", { form: "arrays", onWarning: quiet.onWarning });
  const model = await fit(graph, { ...quiet, seed, model: "gcn", method: "split", epochs: 100 });
  const [source, random] = [modelSource(model, true), seededRandom(seed, "stream")];
  const { codes, categories } = columnOf<CategoryColumn>(graph);
  const [classes, parts] = [model.classes.map(String), [...model.predict(graph).values()].map(({ split }) => split)];
  const nodesIn = (part: string): number[] => range(parts.length).filter((node) => parts[node] === part);
  const sight = (changed: ArrayGraph, nodes: readonly number[]): Sighting[] => {
    const { rows } = source.read(changed, undefined);
    return nodes.map((node) => {
      const { key, outputs, hidden } = rows[node];
      return { key, probabilities: outputs, hidden, truth: classes.indexOf(categories[codes[node]]) };
    });
  };
  const validation = nodesIn("validation");
  const watched = [...validation, ...nodesIn("test").slice(0, TEST_NODES)];
  const stretch = (steps: number, corrupt: Corruption): Stretch =>
    range(steps).map(() => sight(corrupt(loseWords(LOST)(loseEdges(LOST)(graph, random), random), random), watched));

  const clean = stretch(CLEAN_STEPS, (same) => same);
  const corrupted = Object.entries(CORRUPTIONS).map(([name, one]) => [name, stretch(CORRUPTED_STEPS, one)] as const);
  const relabelled = clean
    .slice(-2 * CORRUPTED_STEPS, -CORRUPTED_STEPS)
    .map((step) => step.map((one, at) => (at % 3 ? one : { ...one, truth: (one.truth + 1) % classes.length })));
  const part = (from: number, to?: number): Recording => {
    const cut = (steps: Stretch): Stretch => steps.map((step) => step.slice(from, to));
    const all = [...corrupted, [RELABELLED, relabelled] as const];
    return { clean: cut(clean), corrupted: Object.fromEntries(all.map(([name, steps]) => [name, cut(steps)])) };
  };
  return {
    validation: part(0, validation.length),
    test: part(validation.length),
    calibration: sight(graph, nodesIn("calibration")),
  };
}

/** One node a step, from any step of the stretch. It is the node of the step before with the chance `held`. */
export function singleItems(stretch: Stretch, steps: number, held: number, random: Random): Stretch {
  const draw = (count: number): number => Math.floor(random() * count);
  let node = draw(stretch[0].length);
  return range(steps).map(() => {
    if (random() >= held) node = draw(stretch[0].length);
    return [{ ...stretch[draw(stretch.length)][node], key: "" }];
  });
}

export function outputsOf(step: readonly Sighting[]): Map<string, Sighting> {
  return new Map(step.map((one) => [one.key, one]));
}

export function labelsOf(step: readonly Sighting[]): Map<string, number> {
  return new Map(step.map(({ key, truth }) => [key, truth]));
}
