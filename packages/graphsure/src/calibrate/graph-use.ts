// Whether a method reads the graph, so that a row's answer depends on other rows.
import { isBuiltInScore, type Method, type Plan, type Score, scoreName } from "@graphsure/conformal";
import { InputError, type Items, optionName } from "@graphsure/core";

const GRAPH_METHODS: readonly unknown[] = ["neighbours", "cf-gnn", "cf-hgnn", "ccf-hgnn", "rr-gnn", "cagcn"];

export const GIVE_EDGES = "Give the edges: --edges FILE beside a table, or edges beside arrays";

/** Whole graphs are not one another's neighbours. */
export function hasLinks({ level, graph }: Items): boolean {
  return level !== "graph" && graph.sources.length > 0;
}

type Choices = Pick<Plan, "score" | "grouping" | "weighting">;

/** The option that needs edges, and its value. */
function graphOption(method: string | undefined, { score, grouping, weighting }: Choices): string[] | undefined {
  if (weighting?.by === "hops") return ["method", "naps"];
  if (GRAPH_METHODS.includes(method)) return ["method", method as string];
  if (score && isBuiltInScore(score) && scoreName(score).includes(":")) return ["score", scoreName(score)];
  return grouping?.by === "community" ? ["group", "community"] : undefined;
}

/** A user's own score may read anything. */
const isOwn = (score: Score | undefined): boolean => score !== undefined && !isBuiltInScore(score);

/** Refuses a plan that needs edges or features where there are none. */
export function mayReadGraph(plan: Plan, items: Items, features: readonly string[]): boolean {
  const [option, value] = graphOption(plan.name, plan) ?? [];
  if (option && items.level !== "graph" && !hasLinks(items))
    throw new InputError(`${optionName(option)} is ${value}, which needs a graph. ${GIVE_EDGES}; or choose another.`);
  if (plan.score?.name === "snaps" && features.length === 0)
    throw new InputError(
      `${optionName("score")} is snaps, which compares the rows' features. Name them with ${optionName("features")}, or use daps.`,
    );
  return hasLinks(items) && (option !== undefined || plan.name === "auto" || isOwn(plan.score));
}

export function readsGraph(method: Method): boolean {
  return graphOption(method.corrector?.name, method) !== undefined || isOwn(method.score);
}
