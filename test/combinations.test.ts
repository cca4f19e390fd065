// Every pair of choices, at each level, either trains, saves, loads and predicts, or is refused before training.
import { fit, InputError, load } from "graphsure";
import { describe, expect, test } from "vitest";
import { communityGraph, edgeTaskGraph, ringsAndPaths } from "./support/graphs.ts";
import { coveringRows, pairsOf } from "./support/pairs.ts";
import { scratchFolder } from "./support/scratch.ts";

const RUN = { threads: 1, onWarning: () => {} };
const QUICK = { ...RUN, epochs: 2, alpha: 0.3, split: "25/35/30/10" };

const named = (option, names, more = {}) =>
  Object.fromEntries(names.split(" ").map((name) => [name, { [option]: name, ...more }]));
const headsFor = (target, names) =>
  Object.fromEntries(names.split(" ").map((head) => [`${target}:${head}`, { target, head: head || undefined }]));

const AXES = [
  {
    ...headsFor("class", " postnet natpn gpn"),
    ...headsFor("number", "value quantile qpi sqr rqr gaussian natpn natpn-count gpn"),
    ...headsFor("labels", ""),
  },
  { "any model": {}, ...named("model", "gcn sage gat gin pna sgc appnp sas mlp") },
  {
    "one pass": {},
    ...named("anchor", "input hidden readout", { anchors: 2 }),
    ensemble: { ensemble: 2 },
    dropout: { mcDropout: 2 },
    frozen: { anchor: "readout", anchors: 2 },
  },
  { "no exit": {}, ...named("exit", "gumbel confidence jei quee anytime"), set: { exit: "set", setSize: 1 } },
  {
    "any method": {},
    ...named("method", "auto split neighbours cf-gnn rr-gnn temperature vector cagcn naps"),
    aps: { method: "split", score: "aps" },
    cqr: { method: "split", score: "cqr" },
    groups: { method: "split", group: "side" },
    raw: { raw: true },
  },
];
const OPTIONS = Object.assign({}, ...AXES);
const LISTS = AXES.map(Object.keys);

const EXITS = "gumbel|confidence|jei|quee|anytime|set";
/** Two patterns for choices or levels, and the reason that is given. */
const SENSELESS = [
  ["edge", EXITS, "for tasks on nodes or graphs"],
  ["edge|graph", ".*:gpn", "spreads evidence among the nodes"],
  ["graph", "neighbours|naps", "whole graphs have none"],
  [EXITS, "gcn|sage|gat|gin|pna|sgc|appnp|mlp", "needs the model sas"],
  [EXITS, "input|hidden|ensemble|dropout", "no one depth"],
  [EXITS, "frozen", "trained with its exits"],
  [EXITS, ".*:gpn", "evidence of all nodes at once"],
  ["set", "neighbours|cf-gnn|rr-gnn|temperature|vector|cagcn|naps|groups|auto", "exit"],
  ["set", "raw", "leaves out calibration"],
  ["number:.*", "temperature|vector|cagcn", "is for classes"],
  ["number:.*|labels:", "aps", "aps"],
  ["class:.*|labels:", "cqr", "cqr"],
  ["number:value", "cqr", "needs quantiles"],
  ["class:.*|labels:|number:value", "raw", "for a head that gives intervals"],
  ["labels:", "neighbours|cf-gnn|rr-gnn|temperature|vector|cagcn|naps", "not for many labels"],
].map(([a, b, reason]) => [new RegExp(`^(${a})$`), new RegExp(`^(${b})$`), reason]);

const reasonsAgainst = (...choices) =>
  SENSELESS.flatMap(([a, b, reason]) =>
    [a, b].every((one) => choices.some((name) => one.test(name))) ? [reason] : [],
  );

const targets = (name, number, at) => ({
  class: name,
  number: Math.round(number),
  labels: at % 3 ? [name] : [name, "third"],
  side: at % 4 < 2 ? "left" : "right",
});

function dataAt(level) {
  let at = 0;
  if (level === "graph")
    return ringsAndPaths(100).map((graph) =>
      graph.mergeAttributes(targets(graph.getAttribute("shape"), graph.getAttribute("mass"), at++)),
    );
  const graph = level === "node" ? communityGraph({ nodes: 100 }) : edgeTaskGraph(40);
  if (level === "node") graph.updateEachNodeAttributes((_, own) => ({ ...own, ...targets(own.topic, own.size, at++) }));
  else graph.updateEachEdgeAttributes((_, own) => ({ ...own, ...targets(own.kind, own.weight, at++) }));
  return graph;
}

describe.each(["node", "edge", "graph"])("on %ss", (level) => {
  const data = dataAt(level);

  async function optionsFor(choices) {
    const { target = "class", model, ...rest } = Object.assign({}, ...choices.map((name) => OPTIONS[name]));
    const task = { ...QUICK, target, task: target === "number" ? "regression" : undefined };
    const base = { level, model, depth: 2, width: model === "sgc" ? undefined : 8, features: ["colour"] };
    if (!choices.includes("frozen")) return { ...task, ...base, ...rest };
    return { ...task, ...rest, split: undefined, frozen: await fit(data, { ...task, ...base, method: "split" }) };
  }

  const lists = LISTS.map((list) => list.filter((choice) => reasonsAgainst(level, choice).length === 0));
  const rows = coveringRows(lists, (a, b) => reasonsAgainst(a, b).length > 0);

  test.each(rows.map((row) => [row.join(", "), row]))("%s", async (_, row) => {
    const [model, folder] = [await fit(data, await optionsFor(row)), scratchFolder()];
    await model.save(folder);
    const predictions = model.predict(data);
    expect((await load(folder, RUN)).predict(data)).toEqual(predictions);
    expect(predictions.size).toBe(data.length ?? (level === "node" ? data.order : data.size));
    const isWhole = ({ set, lower, upper, uncertainty }) =>
      (Array.isArray(set) || lower <= upper) && Object.values(uncertainty).every((value) => value >= 0);
    expect([...predictions.values()].filter((one) => !isWhole(one))).toEqual([]);
  });

  test("each senseless pair is refused before training, with its reason", async () => {
    const faults = [];
    for (const pair of pairsOf(LISTS)) {
      const reasons = reasonsAgainst(level, ...pair);
      if (reasons.length === 0) continue;
      const onEpoch = () => Promise.reject(new Error("It was trained."));
      const needs = pair.some((name) => ["cqr", "raw"].includes(name)) ? ["number:quantile"] : [];
      const error = await fit(data, { ...(await optionsFor([...needs, ...pair])), onEpoch }).catch((thrown) => thrown);
      if (!(error instanceof InputError && reasons.some((reason) => error.message.includes(reason))))
        faults.push(`${pair.join(", ")}: ${error.message}`);
    }
    expect(faults).toEqual([]);
  });
});
