import { InputError, quote } from "../../errors.ts";
import type { ArrayGraph } from "../../graph/types.ts";
import { GexfReader } from "../gexf/graph.ts";
import { GraphmlReader } from "../graphml/graph.ts";
import type { NamedBytes, ReadSettings } from "../options.ts";
import { GraphBuilder } from "../records/builder.ts";
import { Declarations } from "./declarations.ts";
import { xmlSource } from "./source.ts";
import { walkXml } from "./walk.ts";

/** Reads GEXF or GraphML, whichever the outermost element says. */
export async function readXmlGraph(file: NamedBytes, settings: ReadSettings): Promise<ArrayGraph> {
  const source = await xmlSource(file, settings);
  const builder = new GraphBuilder(source);
  const declarations = new Declarations(builder);
  let reader: GexfReader | GraphmlReader | undefined;
  await walkXml(source, {
    instruction: (target, body, at) => declarations.readNote(target, body, at),
    child: ({ name, at }) => {
      if (name !== "gexf" && name !== "graphml") {
        throw source.error(
          at,
          `this is XML or HTML that starts with ${quote(name)}, not a graph. Export it as GEXF or GraphML.`,
        );
      }
      reader = new (name === "gexf" ? GexfReader : GraphmlReader)(builder, declarations);
      return reader;
    },
  });
  if (reader?.directed === undefined)
    throw new InputError(`${file.name} is XML or HTML without a <graph> element. Export it again.`);
  declarations.finish();
  return builder.finish(reader.directed, settings);
}
