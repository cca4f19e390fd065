import type { Field, JsonDocument } from "./document.ts";

/** Nodes without an `id` are numbered, as in NetworkX and D3. Returns the key of each id that is typed as a number. */
function readNodes(document: JsonDocument): Map<number, string> {
  const { scanner, builder, source } = document;
  const numbered = new Map<number, string>();
  let haveIds: boolean | undefined;
  document.each("nodes", (at) => {
    const fields: Field[] = [];
    let id: string | undefined;
    scanner.members((name, start) => {
      if (name !== "id") return void fields.push([name, scanner.value(), start]);
      const isNumber = scanner.next() === "word";
      id = document.key();
      if (isNumber && Math.abs(Number(id)) <= Number.MAX_SAFE_INTEGER) numbered.set(Number(id), id);
    });
    haveIds ??= id !== undefined;
    if (haveIds !== (id !== undefined)) throw source.error(at, 'only some nodes have an "id". Give one to each.');
    if (!haveIds) source.warn("ids", at, 'the nodes have no "id", so their keys are their positions, from 0.');
    document.store(builder.node, builder.addNode(id ?? String(builder.keys.length), at), fields);
  });
  return numbered;
}

/** Reads what NetworkX's `node_link_data` gives. Returns whether the graph is declared as directed. */
export function readNodeLinkJson(document: JsonDocument): boolean {
  const { scanner, builder, source, unread } = document;
  if (unread.has("links") && unread.has("edges")) {
    throw source.error(unread.get("edges") as number, 'the file has both "links" and "edges". Delete or rename one.');
  }
  const directed = document.open("directed") && document.flag("directed");
  const multigraph = document.open("multigraph") && document.flag("multigraph");
  document.readGraphAttributes("graph", ["nodes", "links", "edges"]);
  const numbered = readNodes(document);
  const allNamed = builder.keys.every((key) => Number.isNaN(Number(key)));

  const readEnd = (at: number): string => {
    const isNumber = scanner.next() === "word";
    const key = document.key();
    if (!isNumber || builder.has(key)) return key;
    // In JSON, 1 and 1.0 are one number.
    if (!allNamed) return numbered.get(Number(key)) ?? key;
    source.warn("positions", at, "the nodes have names but edges have numbers, which are read as positions from 0.");
    return builder.keys[Number(key)] ?? key;
  };

  document.each(unread.has("links") ? "links" : "edges", (at) => {
    const fields: Field[] = [];
    const keys: Partial<Record<"id" | "source" | "target", string>> = {};
    scanner.members((name, start) => {
      if (name === "source" || name === "target") keys[name] = readEnd(start);
      else if (name === "id") keys.id = document.key();
      else if (name === "key" && multigraph && scanner.next() === "word") {
        scanner.skip();
        source.warn("key", start, '"key" only numbers the edges between two nodes, and is left out.');
      } else fields.push([name, scanner.value(), start]);
    });
    const edge = {
      source: document.required(keys.source, "source", "edge", at),
      target: document.required(keys.target, "target", "edge", at),
      key: keys.id,
      directed,
    };
    document.store(builder.edge, builder.addEdge(edge, at), fields);
  });
  return directed;
}
