import { quote } from "../../errors.ts";
import type { Field, JsonDocument } from "./document.ts";

function readType(document: JsonDocument): string {
  const { scanner, source } = document;
  let type: unknown;
  if (document.open("options")) {
    scanner.members((name, at) => {
      const value = scanner.value();
      if (name !== "type") return;
      type = value;
      if (value === "mixed" || value === "directed" || value === "undirected") return;
      throw source.error(at, `the graph's type is ${quote(value)}. Write "directed", "undirected" or "mixed".`);
    });
  }
  return (type as string | undefined) ?? "unstated";
}

/** Reads what graphology's `export` gives. Returns whether the graph is declared as directed. */
export function readGraphologyJson(document: JsonDocument, directionIsSet: boolean): boolean {
  const { scanner, builder, source } = document;
  const type = readType(document);
  document.readGraphAttributes("attributes", ["nodes", "edges"]);

  document.each("nodes", (at) => {
    const fields: Field[] = [];
    let key: string | undefined;
    scanner.members((name, start) => {
      if (name === "key") key = document.key();
      else if (name === "attributes") document.collect(fields);
      else fields.push([name, scanner.value(), start]);
    });
    document.store(builder.node, builder.addNode(document.required(key, "key", "node", at), at), fields);
  });

  document.each("edges", (at) => {
    const fields: Field[] = [];
    const keys: Partial<Record<"key" | "source" | "target", string>> = {};
    let undirected: boolean | undefined;
    scanner.members((name, start) => {
      if (name === "key" || name === "source" || name === "target") keys[name] = document.key();
      else if (name === "undirected") undirected = document.flag(name);
      else if (name === "attributes") document.collect(fields);
      else fields.push([name, scanner.value(), start]);
    });
    if (undirected === undefined && type === "unstated" && !directionIsSet) {
      const message =
        "the graph's type is not stated, so edges are directed, as in graphology. If not, set directed to false.";
      source.warn("direction", undefined, message);
    }
    const edge = {
      source: document.required(keys.source, "source", "edge", at),
      target: document.required(keys.target, "target", "edge", at),
      key: keys.key,
      directed: !(undirected ?? type === "undirected"),
    };
    document.store(builder.edge, builder.addEdge(edge, at), fields);
  });
  return type === "directed";
}
