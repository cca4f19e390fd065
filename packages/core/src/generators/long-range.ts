// Tasks whose exact answer depends on distant nodes.
import { InputError } from "../errors.ts";
import { columnFromValues } from "../graph/columns.ts";
import type { ArrayGraph, GraphRoles } from "../graph/types.ts";
import { type Rule, wholeNumber, withDefaults } from "../options.ts";
import { type Random, seededRandom } from "../random.ts";
import { distancesFrom, eccentricities, type Neighbours, randomShape, ring } from "./shapes.ts";

export type GeneratedName = "diameter" | "eccentricity" | "ring-transfer" | "shortest-path";

export interface GenerateOptions {
  /** How many small graphs are made: 500 by default. */
  readonly graphs?: number;
  /** The nodes of each: 30 by default. */
  readonly nodes?: number;
  readonly seed?: number;
}

export const GENERATE_RULES: Readonly<Record<keyof GenerateOptions, Rule>> = {
  graphs: wholeNumber(5, 100_000),
  nodes: wholeNumber(3, 1000),
  seed: wholeNumber(0, 2 ** 32 - 1),
};
const DEFAULTS: Required<GenerateOptions> = { graphs: 500, nodes: 30, seed: 0 };
const MOST_NODES = 1_000_000;
const SIGNALS = ["a", "b", "c", "d", "e"];

/** One small graph, the values of its nodes by attribute, and at the level "graph" its answer. */
interface Sample {
  readonly neighbours: Neighbours;
  readonly values: Readonly<Record<string, readonly unknown[]>>;
  readonly answer?: number;
}

interface Generator {
  readonly description: string;
  readonly roles: Required<Pick<GraphRoles, "target" | "level" | "task" | "metric">>;
  sample(nodes: number, random: Random): Sample;
}

const HOPS = { task: "regression", metric: "rmse" } as const;

/** Noise tells nothing, but lets a network tell nodes apart. */
const noiseFor = (neighbours: Neighbours, random: Random): number[] => neighbours.map(() => random());

export const GENERATORS: Readonly<Record<GeneratedName, Generator>> = {
  diameter: {
    description: "The most hops between two nodes of a graph",
    roles: { target: "diameter", level: "graph", ...HOPS },
    sample(nodes, random) {
      const neighbours = randomShape(nodes, random);
      return {
        neighbours,
        values: { noise: noiseFor(neighbours, random) },
        answer: Math.max(...eccentricities(neighbours)),
      };
    },
  },
  eccentricity: {
    description: "The hops from a node to the one farthest from it",
    roles: { target: "eccentricity", level: "node", ...HOPS },
    sample(nodes, random) {
      const neighbours = randomShape(nodes, random);
      return { neighbours, values: { noise: noiseFor(neighbours, random), eccentricity: eccentricities(neighbours) } };
    },
  },
  "ring-transfer": {
    description: "The class held by the opposite node of a ring",
    roles: { target: "label", level: "node", task: "classification", metric: "accuracy" },
    sample(nodes, random) {
      const neighbours = ring(nodes);
      const sent = SIGNALS[Math.floor(random() * SIGNALS.length)];
      const signal = neighbours.map((_, node) => (node === 0 ? sent : "blank"));
      const label = neighbours.map((_, node) => (node === Math.floor(nodes / 2) ? sent : undefined));
      return { neighbours, values: { signal, label } };
    },
  },
  "shortest-path": {
    description: "The hops from a marked node",
    roles: { target: "distance", level: "node", ...HOPS },
    sample(nodes, random) {
      const neighbours = randomShape(nodes, random);
      const distance = distancesFrom(neighbours, Math.floor(random() * nodes));
      return { neighbours, values: { marked: distance.map((hops) => hops === 0), distance } };
    },
  },
};

/** The samples, all of one size, as the components of one graph. */
function joined(samples: readonly Sample[]): ArrayGraph {
  const nodes = samples[0].neighbours.length;
  const pairs = samples.flatMap(({ neighbours }, at) =>
    neighbours.flatMap((others, node) =>
      others.filter((other) => other > node).map((other) => [at * nodes + node, at * nodes + other]),
    ),
  );
  const columns = Object.keys(samples[0].values).map(
    (name) =>
      [
        name,
        columnFromValues(
          samples.flatMap(({ values }) => values[name]),
          String,
        ),
      ] as const,
  );
  return {
    nodeCount: samples.length * nodes,
    sources: Int32Array.from(pairs, ([source]) => source),
    targets: Int32Array.from(pairs, ([, target]) => target),
    directed: false,
    nodeAttributes: new Map(columns),
  };
}

export function generate(name: GeneratedName, options: GenerateOptions = {}): ArrayGraph | ArrayGraph[] {
  const { graphs, nodes, seed } = withDefaults(DEFAULTS, options);
  if (graphs * nodes > MOST_NODES) {
    throw new InputError(
      `${graphs} graphs of ${nodes} nodes pass the limit of ${MOST_NODES} nodes in all. Lower graphs or nodes.`,
    );
  }
  const generator = GENERATORS[name];
  const random = seededRandom(seed, name);
  const samples = Array.from({ length: graphs }, () => generator.sample(nodes, random));
  const roles = { ...generator.roles, splits: ["split_0"] };
  // Whole graphs are held out, so that no answer can be read off a neighbour's.
  const partOf = (graph: number): string => ["train", "train", "train", "validation", "test"][graph % 5];
  if (roles.level === "node") {
    const withPart = (sample: Sample, at: number): Sample => ({
      ...sample,
      values: { ...sample.values, split_0: sample.neighbours.map(() => partOf(at)) },
    });
    return { ...joined(samples.map(withPart)), roles };
  }
  return samples.map((sample, at) => ({
    ...joined([sample]),
    attributes: new Map<string, unknown>([
      ["id", String(at)],
      [roles.target, sample.answer],
      ["split_0", partOf(at)],
    ]),
    roles,
  }));
}
