/** Names of the key column, the likeliest first, as `simplified` gives them. */
const KEY_NAMES = ["id", "nodeid", "node", "key", "nodekey", "vertex", "vertexid", "name"];

/** Names of the two ends of an edge, likewise. */
const END_NAMES = [
  ["source", "target"],
  ["from", "to"],
  ["src", "dst"],
  ["src", "dest"],
  ["src", "tgt"],
  ["source", "destination"],
  ["origin", "destination"],
  ["id1", "id2"],
  ["node1", "node2"],
  ["startid", "endid"],
].flatMap(([source, target]) => ["", "id", "node", "nodeid"].map((suffix) => [source + suffix, target + suffix]));

/** A name without case, spacing, a declared type, or the marks that Gremlin, Neo4j and comments put before it. */
function simplified(name: string): string {
  return name
    .toLowerCase()
    .replace(/:(string|byte|short|int|long|float|double)$/, "")
    .replace(/[\s_~#%.-]/g, "");
}

/** The column of node keys, or -1. */
export function findKeyColumn(names: readonly string[]): number {
  const marked = names.findIndex((name) => /:ID(\([^()]*\))?$/i.test(name));
  if (marked >= 0) return marked;
  const simple = names.map(simplified);
  return KEY_NAMES.map((name) => simple.indexOf(name)).find((column) => column >= 0) ?? -1;
}

/** The columns of sources and of targets. */
export function findEndColumns(names: readonly string[]): [number, number] | undefined {
  const simple = names.map(simplified);
  const pairs: [number, number][] = [
    [
      names.findIndex((name) => /:START_ID(\([^()]*\))?$|^_start$/i.test(name)),
      names.findIndex((name) => /:END_ID(\([^()]*\))?$|^_end$/i.test(name)),
    ],
    ...END_NAMES.map(([source, target]): [number, number] => [simple.indexOf(source), simple.indexOf(target)]),
  ];
  return pairs.find(([source, target]) => source >= 0 && target >= 0);
}

/** The column with this lower-case name, or else with a variant of it, or -1. */
export function findColumn(names: readonly string[], name: string): number {
  return names.includes(name) ? names.indexOf(name) : names.map(simplified).indexOf(name);
}
