// A file of one hyperedge a line, as the keys of its members.
import { InputError, quote } from "../../errors.ts";
import { IncidenceBuilder, nodesByKey } from "../../graph/hyperedges.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import type { Codec } from "../compression.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { RowScanner, type TableText } from "../table/scanner.ts";
import { essenceOf } from "../table/spellings.ts";
import { tableTexts } from "../table/table.ts";

type Nodes = ReadonlyMap<string, number>;

const SEPARATORS = [",", "\t", ";", "|", " "];
const SAMPLED_LINES = 1000;
const MOST_TITLES = 10;
const TOP = { offset: 0, line: 1 };
/** A header's word for a column that names each hyperedge, or weighs it. Its numbers would pass for members. */
const NOT_MEMBERS = /^((hyper[ _-]?)?edge|group|set|id|index|weight|label|size)([ _-]?(id|key|name))?$/i;

function cellsOf(scanner: RowScanner): string[] {
  return Array.from({ length: scanner.width }, (_, cell) => scanner.text(cell));
}

/** Lines differ in length, so widths say nothing: the separator is the one that gives the most known keys. */
function chooseSeparator(file: TableText, nodes: Nodes, hasComments: boolean): string {
  const knownKeys = (separator: string): number => {
    const scanner = new RowScanner(file, separator, TOP, hasComments);
    let count = 0;
    try {
      for (let line = 0; line < SAMPLED_LINES && scanner.next(); line++)
        count += cellsOf(scanner).filter((key) => nodes.has(key)).length;
    } catch (fault) {
      if (!(fault instanceof InputError)) throw fault;
    }
    return count;
  };
  const present = file.sheet ? [] : SEPARATORS.filter((separator) => file.bytes.includes(separator.charCodeAt(0)));
  const counts = present.length > 1 ? present.map(knownKeys) : [0];
  return present[counts.indexOf(Math.max(...counts))] ?? ",";
}

function unknownMember(place: string, key: string, nodes: Nodes): InputError {
  const essence = essenceOf(key);
  const near = [...nodes.keys()].find((other) => essenceOf(other) === essence);
  const remedy =
    near === undefined
      ? "Add the node, or remove it here: a line holds nothing but the keys of one hyperedge's members"
      : `There is ${quote(near)}: write the two alike`;
  return new InputError(`${place}: no node has the key ${quote(key)}. ${remedy}.`);
}

/** Whether a line above the first hyperedge is a title or a header: it has words, and none of its cells is a key. */
function isTitle(place: string, cells: readonly string[], nodes: Nodes): boolean {
  if (cells.some((cell) => nodes.has(cell)) || !cells.some((cell) => /\p{L}/u.test(cell))) return false;
  const other = cells.findIndex((cell, at) => NOT_MEMBERS.test(cell) || (at === 0 && cell === ""));
  if (other < 0 || cells.filter(Boolean).length < 2) return true;
  throw new InputError(
    `${place} is a header whose column ${cells[other] ? quote(cells[other]) : 1} holds no members. Give each hyperedge one line, with nothing but its members' keys.`,
  );
}

/** The graph with the file's hyperedges, whose members must be among its nodes. */
export async function withHyperedgeFile(
  graph: ArrayGraph,
  bytes: NamedBytes,
  settings: ReadSettings,
  codec: Codec,
): Promise<ArrayGraph> {
  const { warn, note } = settings;
  if (graph.hyperedges)
    throw new InputError(`The graph has its own hyperedges. Leave out ${bytes.name} as hyperedges (--hyperedges).`);
  const [file, ...otherSheets] = await tableTexts(bytes, settings, codec);
  if (otherSheets.length > 0) warn(`${file.name} is read, but no later sheet. To read another, put it first.`);
  const [nodes, builder] = [nodesByKey(graph), new IncidenceBuilder()];
  // Keys may be hashtags.
  const hasComments = !graph.keys?.some((key) => /^[#%]/.test(key));
  const separator = chooseSeparator(file, nodes, hasComments);
  const scanner = new RowScanner(file, separator, TOP, hasComments);
  const place = (): string => `${file.name}, ${file.sheet ? "row" : "line"} ${scanner.line}`;
  const titles: { readonly place: string; readonly text: string }[] = [];
  let listed = 0;
  while (scanner.next()) {
    if (builder.count === 0 && isTitle(place(), cellsOf(scanner), nodes)) {
      if (titles.push({ place: place(), text: cellsOf(scanner).find(Boolean) as string }) > MOST_TITLES) break;
      continue;
    }
    for (let cell = 0; cell < scanner.width; cell++) {
      if (scanner.isEmpty(cell)) continue;
      const node = nodes.get(scanner.text(cell));
      if (node === undefined) throw unknownMember(`${place()}, column ${cell + 1}`, scanner.text(cell), nodes);
      builder.add(node);
      listed++;
    }
    builder.endHyperedge();
  }
  if (builder.count === 0) {
    if (titles.length > 0) throw unknownMember(titles[0].place, titles[0].text, nodes);
    throw new InputError(`${file.name} holds no hyperedges. Export or copy it again, with one on each line.`);
  }
  for (const title of titles)
    warn(`${title.place}: the line that starts with ${quote(title.text)} names no node, and is skipped as a header.`);
  const comment = scanner.doubtfulComment;
  if (comment) warn(`${file.name}, line ${comment.line}: ${quote(comment.text)} is skipped as a comment.`);
  if (graph.edgeAttributes?.has("weight"))
    warn(`Beside the hyperedges of ${file.name}, each edge counts as a hyperedge of two, and its weight is ignored.`);
  const hyperedges = builder.finish(graph.nodeCount);
  note?.(`${file.name}: each line is a hyperedge, with ${quote(separator)} between its members.`);
  const repeats = listed - hyperedges.indices.length;
  if (repeats > 0) note?.(`${file.name}: a node that a line repeats counts once, which leaves out ${repeats}.`);
  return { ...graph, hyperedges };
}
