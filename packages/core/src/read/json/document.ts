import { quote } from "../../errors.ts";
import type { AttributeSet } from "../records/attribute-set.ts";
import { GraphBuilder } from "../records/builder.ts";
import { isRecord } from "../records/roles.ts";
import type { Source } from "../records/source.ts";
import { JsonScanner } from "./scanner.ts";

/** An attribute's name, value and place. */
export type Field = readonly [name: string, value: unknown, at: number];

/** A JSON file whose outermost members can be read in any order, and the graph that is made of it. */
export class JsonDocument {
  readonly scanner: JsonScanner;
  readonly builder: GraphBuilder;
  /** Where each member that is not yet read starts. */
  readonly unread: Map<string, number> = new Map();

  constructor(readonly source: Source) {
    this.scanner = new JsonScanner(source);
    this.builder = new GraphBuilder(source);
    if (this.scanner.next() === "list") return;
    this.scanner.members((name, at) => {
      this.unread.set(name, at);
      this.scanner.skip();
    });
    this.scanner.end();
  }

  /** Moves to a member, if the file has it. */
  open(name: string): boolean {
    this.scanner.at = this.unread.get(name) ?? this.scanner.at;
    return this.unread.delete(name);
  }

  /** Calls `visit` at the start of each entry of a list. */
  each(name: string, visit: (at: number) => void): void {
    if (this.open(name)) this.scanner.items(() => visit(this.scanner.at));
  }

  flag(name: string): boolean {
    const { at } = this.scanner;
    const value = this.scanner.value();
    if (typeof value === "boolean") return value;
    throw this.source.error(at, `${quote(name)} is ${quote(value)}. Write true or false, without quotes.`);
  }

  /** A key as it is typed. A list, which is how Python saves a tuple, gives its entries: "[0,1]". */
  key(): string {
    const { scanner } = this;
    const kind = scanner.next();
    const { at } = scanner;
    if (kind === "text") return scanner.text();
    if (kind === "list") {
      const parts: string[] = [];
      scanner.items(() => parts.push(scanner.next() === "text" ? JSON.stringify(scanner.text()) : this.key()));
      return `[${parts.join(",")}]`;
    }
    const word = kind === "word" ? scanner.word() : undefined;
    if (word !== undefined && word !== "null" && word !== "NaN") return word;
    throw this.source.error(at, `a key is ${word ?? "an object"}. Write text or a number.`);
  }

  required(key: string | undefined, name: string, owner: string, at: number): string {
    if (key !== undefined) return key;
    throw this.source.error(at, `this ${owner} has no ${quote(name)}. Add it, or delete the ${owner}.`);
  }

  /** Reads the members of an object, or of null, into `fields`. */
  collect(fields: Field[]): void {
    const { scanner } = this;
    const { at } = scanner;
    if (scanner.next() === "object") scanner.members((name, start) => fields.push([name, scanner.value(), start]));
    else if (scanner.value() !== null)
      throw this.source.error(at, 'attributes must be an object, such as {"age": 30}.');
  }

  store(attributes: AttributeSet, row: number, fields: readonly Field[]): void {
    for (const [name, value, at] of fields) {
      const attribute = attributes.named(name, at);
      // Sets of numbered classes must not be taken for vectors.
      if (Array.isArray(value) && this.builder.roles?.predictions?.includes(name)) {
        attribute.unusable = "it holds prediction sets";
      }
      attribute.set(row, value, at);
    }
  }

  /** The graph's own attributes: the entries of the member `holder`, and every member that is still unread but for `kept`. */
  readGraphAttributes(holder: string, kept: readonly string[]): void {
    for (const [name, at] of this.unread) {
      if (kept.includes(name)) continue;
      this.open(name);
      const value = this.scanner.value();
      const isPairs = Array.isArray(value) && value.every((pair) => pair?.length === 2 && typeof pair[0] === "string");
      const entries =
        name !== holder ? undefined : isRecord(value) ? Object.entries(value) : isPairs ? value : undefined;
      for (const [own, entry] of entries ?? [[name, value]]) this.builder.setGraphAttribute(own, entry, at);
    }
  }
}
