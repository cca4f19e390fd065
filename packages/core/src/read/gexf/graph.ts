// GEXF 1.0 to 1.3: https://gexf.net/schema.html
import { quote } from "../../errors.ts";
import type { Owner } from "../records/attribute-set.ts";
import type { GraphBuilder } from "../records/builder.ts";
import { type Layout, setLayout } from "../records/layout.ts";
import type { Source } from "../records/source.ts";
import { type Declarations, type Holder, parseValue, THE_GRAPH } from "../xml/declarations.ts";
import { REAL } from "../xml/values.ts";
import { IGNORED, required, type Tag, type Visitor } from "../xml/walk.ts";
import { readViz } from "./layout.ts";

/** "dir", "sim" and "dou" are from version 1.0. */
const IS_DIRECTED = new Map([
  ["directed", true],
  ["dir", true],
  ["undirected", false],
  ["mutual", false],
  ["simple", false],
  ["sim", false],
  ["double", false],
  ["dou", false],
]);
const TIMES = ["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals", "datefrom", "dateto"];
const NODE_FIELDS = ["id", "pid", ...TIMES];
const EDGE_FIELDS = ["id", "source", "target", "type", "weight", ...TIMES];
const LEAF: Visitor = {};

const hasTime = ({ attributes }: Tag): boolean => TIMES.some((name) => name in attributes);

/** The visitor of an element whose children all have one name. */
function listOf(name: string, visit: (tag: Tag) => Visitor): Visitor {
  return { child: (tag) => (tag.name === name ? visit(tag) : undefined) };
}

/** Visits the element <gexf>. */
export class GexfReader implements Visitor {
  /** Undefined until the graph's element is met. */
  directed?: boolean;
  private readonly source: Source;

  constructor(
    private readonly builder: GraphBuilder,
    private readonly declarations: Declarations,
  ) {
    this.source = builder.source;
  }

  child(tag: Tag): Visitor | undefined {
    if (tag.name === "graph") return this.graph(tag);
    if (tag.name !== "meta") return undefined;
    const keep = (name: string, text: string | undefined, at: number): void =>
      this.builder.setGraphAttribute(name, text?.trim() || undefined, at);
    keep("lastmodifieddate", tag.attributes.lastmodifieddate, tag.at);
    return { child: ({ name, at }) => ({ text: (text) => keep(name, text, at) }) };
  }

  private direction({ attributes, at }: Tag, name: string): boolean | undefined {
    const word = attributes[name];
    const directed = word ? IS_DIRECTED.get(word.trim().toLowerCase()) : undefined;
    if (!word || directed !== undefined) return directed;
    throw this.source.error(at, `${name} is ${quote(word)}. Write "directed", "undirected" or "mutual".`);
  }

  private graph(graph: Tag): Visitor {
    if (this.directed !== undefined)
      throw this.source.error(graph.at, "this is a second graph. Save each in a file of its own.");
    this.directed = this.direction(graph, "defaultedgetype") ?? false;
    this.builder.setGraphAttribute("name", graph.attributes.name || undefined, graph.at);
    return {
      child: (tag) => {
        if (tag.name === "attributes") return this.declare(tag);
        return tag.name === "attvalues" ? this.values(THE_GRAPH) : this.members(tag, undefined);
      },
    };
  }

  private members({ name }: Tag, parent: string | undefined): Visitor | undefined {
    if (name === "nodes") return listOf("node", (tag) => this.node(tag, parent));
    return name === "edges" ? listOf("edge", (tag) => this.edge(tag)) : undefined;
  }

  private declare(group: Tag): Visitor {
    const { source, declarations } = this;
    const owner = required(group, "class", source).trim().toLowerCase();
    if (owner !== "node" && owner !== "edge" && owner !== "graph") {
      throw source.error(group.at, `the class of these attributes is ${quote(owner)}. Write "node" or "edge".`);
    }
    return listOf("attribute", (tag) => {
      const id = required(tag, "id", source);
      const declaration = declarations.declare(
        owner,
        id,
        tag.attributes.title ?? id,
        tag.attributes.type ?? "string",
        tag.at,
      );
      return {
        child: ({ name, at }) => {
          if (name === "default") return { text: (text) => declarations.setDefault(declaration, text, at) };
          return name === "options" ? IGNORED : undefined;
        },
      };
    });
  }

  private values(holder: Holder): Visitor {
    return listOf("attvalue", (tag) => {
      // Version 1.0 says "id" for "for".
      const id = tag.attributes.for ?? tag.attributes.id ?? required(tag, "for", this.source);
      const { attribute } = this.declarations.set(holder, id, required(tag, "value", this.source), tag.at);
      if (attribute && hasTime(tag)) {
        attribute.changing = true;
        this.warnOfTime(tag);
      }
      return LEAF;
    });
  }

  private warnOfTime({ at }: Tag): Visitor {
    this.source.warn(
      "time",
      at,
      "the graph changes over time. Times are left out, and all its nodes and edges are read.",
    );
    return IGNORED;
  }

  private node(tag: Tag, outer: string | undefined): Visitor {
    const key = required(tag, "id", this.source);
    const row = this.builder.addNode(key, tag.at);
    const parent = tag.attributes.pid ?? outer;
    if (parent !== undefined) this.declarations.setParent(row, parent, tag.at);
    this.declarations.setFromTag("node", row, tag, NODE_FIELDS);
    return this.content("node", row, tag, key);
  }

  private edge(tag: Tag): Visitor {
    const { builder, source } = this;
    const { attributes, at } = tag;
    const directed = this.direction(tag, "type") ?? this.directed === true;
    const [from, to] = [required(tag, "source", source), required(tag, "target", source)];
    const row = builder.addEdge({ source: from, target: to, key: attributes.id, directed }, at);
    if (attributes.weight !== undefined) {
      const weights = builder.edge.builtIn("weight", at);
      // Gephi leaves out a weight of 1, which is the format's default.
      weights.fallback ??= { value: 1, at };
      weights.set(row, parseValue(attributes.weight, "weight", REAL, source, at), at);
    }
    this.declarations.setFromTag("edge", row, tag, EDGE_FIELDS);
    return this.content("edge", row, tag, undefined);
  }

  private content(owner: Owner, row: number, own: Tag, key: string | undefined): Visitor {
    if (hasTime(own)) this.warnOfTime(own);
    const layout: Layout = {};
    return {
      child: (tag) => {
        if (tag.name === "attvalues") return this.values({ owner, row });
        if (tag.name === "spells" || tag.name === "slices") return this.warnOfTime(tag);
        return readViz(tag, layout, this.source) ? LEAF : this.members(tag, key);
      },
      end: () => setLayout(this.builder[owner], row, layout, own.at),
    };
  }
}
