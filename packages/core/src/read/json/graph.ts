import { InputError, quoteList } from "../../errors.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { Source } from "../records/source.ts";
import { withoutUtf32 } from "../records/utf32.ts";
import { toUtf8 } from "../table/encoding.ts";
import { JsonDocument } from "./document.ts";
import { readGraphologyJson } from "./graphology.ts";
import { readNodeLinkJson } from "./node-link.ts";

/** By the first node, which has a `key` in graphology's form and an `id` in the other. */
function isGraphologyForm({ scanner, unread }: JsonDocument): boolean {
  if (unread.has("links")) return false;
  scanner.at = unread.get("nodes") as number;
  if (scanner.next() !== "list") return false;
  scanner.at++;
  if (scanner.next() !== "object") return unread.has("options");
  const names: string[] = [];
  scanner.members((name) => {
    names.push(name);
    scanner.skip();
  });
  return names.includes("key") && !names.includes("id") && !unread.has("directed");
}

/** Reads graphology JSON or node-link JSON. */
export async function readJsonGraph(file: NamedBytes, settings: ReadSettings): Promise<ArrayGraph> {
  const document = new JsonDocument(new Source(file.name, await toUtf8(withoutUtf32(file), settings), settings.warn));
  const { unread } = document;
  if (!unread.has("nodes") || !(unread.has("edges") || unread.has("links"))) {
    const found = unread.size > 0 ? `, but has ${quoteList([...unread.keys()])}` : "";
    throw new InputError(
      `${file.name} is JSON, but not a graph that can be read: it must be an object with "nodes", and "edges" or "links"${found}. Save it with graphology's export or NetworkX's node_link_data.`,
    );
  }
  const directed = isGraphologyForm(document)
    ? readGraphologyJson(document, settings.directed !== undefined)
    : readNodeLinkJson(document);
  return document.builder.finish(directed, settings);
}
