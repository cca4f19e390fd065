// GraphML: http://graphml.graphdrawing.org/specification.html
import { quote } from "../../errors.ts";
import type { Owner } from "../records/attribute-set.ts";
import type { GraphBuilder } from "../records/builder.ts";
import { GRAPHML_LAYOUT, type Layout, setLayout } from "../records/layout.ts";
import type { Source } from "../records/source.ts";
import { type Declarations, type Holder, parseValue, THE_GRAPH } from "../xml/declarations.ts";
import { BOOLEAN, REAL } from "../xml/values.ts";
import { IGNORED, required, type Tag, type Visitor } from "../xml/walk.ts";

const OWNERS = new Map<string, Holder["owner"][]>([
  ["node", ["node"]],
  ["edge", ["edge"]],
  ["graph", ["graph"]],
  ["graphml", ["graph"]],
  ["all", ["node", "edge", "graph"]],
  ["port", []],
  ["hyperedge", []],
  ["endpoint", []],
]);
const NODE_FIELDS = ["id"];
const EDGE_FIELDS = ["id", "source", "target", "directed"];

/** Visits the element <graphml>. */
export class GraphmlReader implements Visitor {
  /** Undefined until the graph's element is met. */
  directed?: boolean;
  private readonly source: Source;
  /** The ids of the node keys that hold Gephi's layout. */
  private layoutIds: readonly string[] = [];

  constructor(
    private readonly builder: GraphBuilder,
    private readonly declarations: Declarations,
  ) {
    this.source = builder.source;
  }

  child(tag: Tag): Visitor | undefined {
    if (tag.name === "key") return this.key(tag);
    if (tag.name === "data") return this.data(tag, THE_GRAPH);
    if (tag.name !== "graph") return undefined;
    if (this.directed !== undefined)
      throw this.source.error(tag.at, "this is a second graph. Save each in a file of its own.");
    const isOwnId = (id: string): boolean => this.declarations.get("node", id)?.name === id;
    if (GRAPHML_LAYOUT.every(isOwnId)) this.layoutIds = [...GRAPHML_LAYOUT, "z"].filter(isOwnId);
    if (tag.attributes.edgedefault === undefined) {
      this.source.warn("edgedefault", tag.at, "the graph has no edgedefault, and is taken as undirected.");
    }
    this.directed = this.direction(tag) ?? false;
    return this.graph(this.directed, undefined);
  }

  private key(tag: Tag): Visitor {
    const { source, declarations } = this;
    const { attributes, at } = tag;
    const id = required(tag, "id", source);
    const owners = OWNERS.get(attributes.for?.trim().toLowerCase() ?? "all");
    if (!owners)
      throw source.error(at, `this key is for ${quote(attributes.for)}. Write "node", "edge", "graph" or "all".`);
    // Neo4j marks lists by attr.list.
    const type = attributes["attr.list"] ? `list${attributes["attr.list"]}` : (attributes["attr.type"] ?? "string");
    const declared = owners.map((owner) => declarations.declare(owner, id, attributes["attr.name"] ?? id, type, at));
    const setDefaults = (text: string, start: number): void => {
      if (text.trim() !== "") for (const declaration of declared) declarations.setDefault(declaration, text, start);
    };
    return {
      child: ({ name, at: start }) => (name === "default" ? { text: (text) => setDefaults(text, start) } : IGNORED),
    };
  }

  private direction({ attributes: { edgedefault }, at }: Tag): boolean | undefined {
    const word = edgedefault?.trim().toLowerCase();
    if (word === undefined) return undefined;
    if (word === "directed" || word === "undirected") return word === "directed";
    throw this.source.error(at, `edgedefault is ${quote(edgedefault)}. Write "directed" or "undirected".`);
  }

  /** `outer` is the node or edge that holds a nested graph. */
  private graph(directed: boolean, outer: Holder | undefined): Visitor {
    return {
      child: (tag) => {
        if (tag.name === "node") return this.node(tag, directed, outer);
        if (tag.name === "edge") return this.edge(tag, directed);
        if (tag.name === "hyperedge") {
          throw this.source.error(
            tag.at,
            "hyperedges cannot be read. Replace each by a node whose boolean is_hyperedge is true, with an edge to each member.",
          );
        }
        if (tag.name === "locator") {
          throw this.source.error(
            tag.at,
            "the graph's content is in another file, which is never fetched. Give that file.",
          );
        }
        if (tag.name !== "data") return undefined;
        if (!outer) return this.data(tag, THE_GRAPH);
        this.source.warn("nested data", tag.at, "the data of a nested graph as a whole is left out.");
        return IGNORED;
      },
    };
  }

  private node(tag: Tag, directed: boolean, outer: Holder | undefined): Visitor {
    const row = this.builder.addNode(required(tag, "id", this.source), tag.at);
    if (outer?.owner === "node") this.declarations.setParent(row, this.builder.keys[outer.row], tag.at);
    this.declarations.setFromTag("node", row, tag, NODE_FIELDS);
    return this.content("node", row, tag, directed);
  }

  private edge(tag: Tag, byDefault: boolean): Visitor {
    const { source } = this;
    const { attributes, at } = tag;
    const stated = attributes.directed && parseValue(attributes.directed, "directed", BOOLEAN, source, at);
    const directed = typeof stated === "boolean" ? stated : byDefault;
    const [from, to] = [required(tag, "source", source), required(tag, "target", source)];
    const row = this.builder.addEdge({ source: from, target: to, key: attributes.id, directed }, at);
    this.declarations.setFromTag("edge", row, tag, EDGE_FIELDS);
    return this.content("edge", row, tag, byDefault);
  }

  private content(owner: Owner, row: number, own: Tag, directed: boolean): Visitor {
    const holder = { owner, row };
    const layout: Layout = {};
    return {
      child: (tag) => {
        if (tag.name === "graph") return this.graph(this.direction(tag) ?? directed, holder);
        if (tag.name !== "data") return undefined;
        const id = required(tag, "key", this.source);
        if (owner === "edge" || !this.layoutIds.includes(id)) return this.data(tag, holder);
        return {
          text: (text) => {
            const value = parseValue(text, id, REAL, this.source, tag.at);
            if (value !== undefined) layout[id] = value as number;
          },
        };
      },
      end: () => setLayout(this.builder[owner], row, layout, own.at),
    };
  }

  private data(tag: Tag, holder: Holder): Visitor {
    const id = required(tag, "key", this.source);
    let drawing: Visitor | undefined;
    return {
      child: ({ at }) => {
        this.source.warn(
          "drawing",
          at,
          "XML inside <data>, such as yEd's drawings, is left out, but for the first label in it.",
        );
        drawing ??= this.drawing(holder);
        return drawing;
      },
      text: (text) => {
        if (!drawing) this.declarations.set(holder, id, text, tag.at);
      },
    };
  }

  /** yEd keeps the name that its user sees deep inside the drawing. */
  private drawing({ owner, row }: Holder): Visitor {
    if (owner === "graph") return IGNORED;
    let labelled = false;
    const label = (at: number): Visitor => ({
      child: () => IGNORED,
      text: (text) => {
        if (labelled || text.trim() === "") return;
        labelled = true;
        this.builder[owner].builtIn("label", at).set(row, text.trim(), at);
      },
    });
    const inner: Visitor = {
      child: ({ name, at }) => (name === "NodeLabel" || name === "EdgeLabel" ? label(at) : inner),
      text: () => {},
    };
    return inner;
  }
}
