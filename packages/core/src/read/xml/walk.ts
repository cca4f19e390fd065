import { quote } from "../../errors.ts";
import { RECORD_LIMITS, type Source } from "../records/source.ts";

export interface Tag {
  /** Without its namespace prefix: real files misspell or omit namespaces too often for them to count. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly at: number;
}

/** Reads one element. */
export interface Visitor {
  /** Undefined for an element that is not understood, which is left out with a warning. */
  child?(tag: Tag): Visitor | undefined;
  /** Receives the element's own text at its end. */
  text?(text: string): void;
  end?(): void;
  instruction?(target: string, body: string, at: number): void;
}

/** For an element that holds no data. */
export const IGNORED: Visitor = { child: (): Visitor => IGNORED };

const PIECE_BYTES = 1 << 16;

export function required(tag: Tag, name: string, source: Source): string {
  const value = tag.attributes[name];
  if (value !== undefined) return value;
  throw source.error(tag.at, `this <${tag.name}> has no ${quote(name)}. Add it, or delete the element.`);
}

function remedyFor(fault: string): string {
  if (/entity/.test(fault)) return 'Write "&" as "&amp;", and other characters as themselves';
  if (/unclosed|unexpected end|root element/.test(fault)) {
    return 'The file may be cut off, or have an "&" that is not written as "&amp;". Mend it, or export it again';
  }
  return "Mend it, or export the file again";
}

/** Passes the document's elements to `root` and the visitors that it gives. No entity is ever fetched or expanded. */
export async function walkXml(source: Source, root: Visitor): Promise<void> {
  const { SaxesParser } = await import("saxes");
  const parser = new SaxesParser<{ xmlns: false; position: false }>({ xmlns: false, position: false });
  const { bytes } = source;
  // Editors and templates leave blank lines before the declaration.
  const start = Math.max(
    0,
    bytes.findIndex((byte) => byte > 0x20),
  );
  const visitors = [root];
  const texts = [""];
  let lastTagAt = start;
  const here = (): number => start + parser.position;

  parser.on("error", ({ message }) => {
    const fault = message
      .replace(/\.$/, "")
      .replace(/\p{Cc}/gu, "")
      .slice(0, 100);
    throw source.error(here(), `this is not well-formed XML (${fault}). ${remedyFor(fault)}.`);
  });
  parser.on("doctype", (doctype) => {
    if (!/<!(ENTITY|ATTLIST)/.test(doctype)) return;
    throw source.error(
      here(),
      "the DOCTYPE declares entities or defaults, which are never expanded. Write the values out, and delete it.",
    );
  });
  parser.on("processinginstruction", ({ target, body }) => root.instruction?.(target, body, here()));
  parser.on("opentag", ({ name, attributes }) => {
    lastTagAt = here();
    if (visitors.length > RECORD_LIMITS.nesting) {
      throw source.error(
        lastTagAt,
        `elements are nested deeper than the limit of ${RECORD_LIMITS.nesting}. Flatten them.`,
      );
    }
    const tag = { name: name.slice(name.indexOf(":") + 1), attributes, at: lastTagAt };
    const visitor = visitors[visitors.length - 1].child?.(tag);
    if (!visitor) source.warn(`<${name}`, tag.at, `the element ${quote(name)} is not read, here or further on.`);
    visitors.push(visitor ?? IGNORED);
    texts.push("");
  });
  const addText = (text: string): void => {
    const last = visitors.length - 1;
    if (visitors[last].text) texts[last] += text;
    else if (visitors[last] !== IGNORED && text.trim() !== "") {
      source.warn(
        "text",
        lastTagAt,
        () => `the text ${quote(text.trim())} after this tag is no value, and is not read.`,
      );
    }
    if (texts[last].length > RECORD_LIMITS.valueLength) throw tooLong();
  };
  const tooLong = (): Error =>
    source.error(
      lastTagAt,
      `what follows this tag is longer than the limit of ${RECORD_LIMITS.valueLength} characters. Shorten it.`,
    );
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    lastTagAt = here();
    const [visitor, text] = [visitors.pop() as Visitor, texts.pop() as string];
    visitor.text?.(text);
    visitor.end?.();
  });

  const decoder = new TextDecoder();
  let written = start;
  for (let at = start; at < bytes.length; at += PIECE_BYTES) {
    if (written - lastTagAt > RECORD_LIMITS.valueLength) throw tooLong();
    const piece = decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true });
    written += piece.length;
    parser.write(piece);
  }
  parser.close();
}
