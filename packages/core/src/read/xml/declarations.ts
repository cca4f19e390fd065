import { quote } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { parseEmbeddedJson } from "../json/scanner.ts";
import type { Attribute } from "../records/attribute.ts";
import type { Owner } from "../records/attribute-set.ts";
import type { GraphBuilder } from "../records/builder.ts";
import { isRecord, isTextList } from "../records/roles.ts";
import type { Source } from "../records/source.ts";
import { MALFORMED, TEXT, typeNamed, type ValueType } from "./values.ts";
import type { Tag } from "./walk.ts";

/** The target of the processing instruction that holds what the two XML formats have no place for. */
export const NOTE_TARGET = "graphsure";

/** That instruction's content, as JSON. */
export interface Note {
  /** The graph's own attributes, among them its roles. */
  readonly attributes: Record<string, unknown>;
  /** The names of the node and edge attributes whose values are JSON text. */
  readonly node: readonly string[];
  readonly edge: readonly string[];
}

/** A node, an edge or the graph, as what a value belongs to. */
export interface Holder {
  readonly owner: Owner | "graph";
  readonly row: number;
}

export const THE_GRAPH: Holder = { owner: "graph", row: 0 };

export interface Declaration {
  readonly name: string;
  readonly type: ValueType;
  /** Absent for the graph's own attributes. */
  readonly attribute?: Attribute;
}

export function parseValue(text: string, name: string, type: ValueType, source: Source, at: number): unknown {
  const value = type.parse(text, at);
  if (value !== MALFORMED) return value;
  throw source.error(
    at,
    `${quote(name)} must be ${type.expected}, but is ${quote(text)}. Correct it, or delete the value.`,
  );
}

/** The attributes that an XML file declares, by id, and the way of their values into the graph. */
export class Declarations {
  private readonly source: Source;
  private readonly byId: Record<Holder["owner"], Map<string, Declaration>> = {
    node: new Map(),
    edge: new Map(),
    graph: new Map(),
  };
  private readonly jsonNames = { node: new Set<string>(), edge: new Set<string>(), graph: new Set<string>() };
  private readonly graphDefaults = new Map<string, { value: unknown; at: number }>();

  constructor(private readonly builder: GraphBuilder) {
    this.source = builder.source;
  }

  readNote(target: string, body: string, at: number): void {
    if (target !== NOTE_TARGET) return;
    const note = parseEmbeddedJson(body, this.source, at);
    if (!isRecord(note) || !isRecord(note.attributes) || !isTextList(note.node) || !isTextList(note.edge)) {
      throw this.source.error(at, `the line <?${NOTE_TARGET} …?> is damaged. Delete it, or write the file again.`);
    }
    for (const [name, value] of Object.entries(note.attributes)) this.builder.setGraphAttribute(name, value, at);
    this.jsonNames.node = new Set(note.node);
    this.jsonNames.edge = new Set(note.edge);
  }

  private typeOf(owner: Holder["owner"], name: string, typeName: string, at: number): ValueType {
    const { source } = this;
    if (this.jsonNames[owner].has(name)) {
      return { expected: "JSON", parse: (text, start) => (text ? parseEmbeddedJson(text, source, start) : undefined) };
    }
    const type = typeNamed(typeName);
    if (!type) source.warn(`type ${name}`, at, `${quote(name)} has the type ${quote(typeName)}, and is read as text.`);
    return type ?? TEXT;
  }

  /** Declarations of one name share an attribute: NetworkX writes one for each type that its values have. */
  declare(owner: Holder["owner"], id: string, name: string, typeName: string, at: number): Declaration {
    const known = this.byId[owner];
    if (known.has(id)) {
      throw this.source.error(
        at,
        `the attribute ${quote(id)} is declared twice, or after its use. Declare it once, before the nodes.`,
      );
    }
    if (known.size === LIMITS.tableColumns) {
      throw this.source.error(
        at,
        `the limit of ${known.size} ${owner} attributes is passed. Put many numbers in one list.`,
      );
    }
    const attribute = owner === "graph" ? undefined : this.builder[owner].named(name, at);
    const declaration = { name, type: this.typeOf(owner, name, typeName, at), attribute };
    known.set(id, declaration);
    return declaration;
  }

  get(owner: Holder["owner"], id: string): Declaration | undefined {
    return this.byId[owner].get(id);
  }

  setDefault({ name, type, attribute }: Declaration, text: string, at: number): void {
    const fallback = { value: parseValue(text, name, type, this.source, at), at };
    if (attribute) attribute.fallback = fallback;
    else this.graphDefaults.set(name, fallback);
  }

  /** Gives the declaration that the value came under. */
  set({ owner, row }: Holder, id: string, text: string, at: number): Declaration {
    const declaration = this.get(owner, id) ?? this.undeclared(owner, id, at);
    const { name, type, attribute } = declaration;
    const value = parseValue(text, name, type, this.source, at);
    if (attribute) attribute.set(row, value, at);
    else {
      this.graphDefaults.delete(name);
      if (value !== "") this.builder.setGraphAttribute(name, value, at);
    }
    return declaration;
  }

  private undeclared(owner: Holder["owner"], id: string, at: number): Declaration {
    const message = `the ${owner} attribute ${quote(id)} is never declared. It is kept under that name, as numbers if all its values are, else as text.`;
    this.source.warn(`undeclared ${owner} ${id}`, at, message);
    const declaration = this.declare(owner, id, id, "string", at);
    if (declaration.attribute) declaration.attribute.untyped = true;
    return declaration;
  }

  /** Keeps what stands in a node's or edge's own tag, other than the names in `taken`. */
  setFromTag(owner: Owner, row: number, { attributes, at }: Tag, taken: readonly string[]): void {
    for (const name in attributes) {
      if (taken.includes(name) || /^(xml|xsi:|parse\.)/.test(name)) continue;
      const attribute = this.builder[owner].builtIn(name, at);
      attribute.untyped = !/^(labels?|kind)$/.test(name);
      attribute.set(row, attributes[name], at);
    }
  }

  /** Nested nodes are nodes like the others, which remember the one that holds them. */
  setParent(row: number, parent: string, at: number): void {
    this.source.warn("nested", at, 'nodes are nested. All are read into one graph, with the outer node as "parent".');
    this.builder.node.builtIn("parent", at).set(row, parent, at);
  }

  finish(): void {
    for (const [name, { value, at }] of this.graphDefaults) this.builder.setGraphAttribute(name, value, at);
  }
}
