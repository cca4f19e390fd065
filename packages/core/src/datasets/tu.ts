// Graph classification from TUDataset (Morris et al. 2020).
import type { ArrayGraph } from "../graph/types.ts";
import { withFolds } from "../read/collection.ts";
import { listZip, unzipMember } from "../read/npz/zip.ts";
import { readTuCollection } from "../read/tu/collection.ts";
import { tuGraphs } from "../read/tu/graphs.ts";
import type { NumberRows } from "../read/tu/numbers.ts";
import { notAsPublished } from "./parts.ts";
import { SOURCES } from "./sources.ts";
import type { Dataset, Materials, Terms } from "./types.ts";

const DD_FOLDS = 10;

/** DD.txt holds the count of graphs; for each graph `nodes label`; for each node `type degree neighbours…`. */
async function ddGraphs({ open, codec, settings }: Materials): Promise<ArrayGraph[]> {
  const file = await open("tu/DD/DD.zip");
  const members = listZip(file);
  const numbersIn = async (path: string): Promise<number[]> => {
    const member = members.find(({ name }) => name === `DD/${path}`);
    if (!member) throw notAsPublished(file.name, `it lacks ${path}`);
    return new TextDecoder()
      .decode(await unzipMember(file.name, member, codec))
      .trim()
      .split(/\s+/)
      .map(Number);
  };
  const stream = await numbersIn("DD.txt");
  let at = 0;
  const next = (): number => {
    if (!Number.isInteger(stream[at])) throw notAsPublished(file.name, `DD.txt lacks its number ${at + 1}`);
    return stream[at++];
  };
  const [labels, indicator, types, pairs]: number[][] = [[], [], [], []];
  for (let graphs = next(); graphs > 0; graphs--) {
    const [first, nodes] = [types.length + 1, next()];
    labels.push(next());
    for (let node = 0; node < nodes; node++) {
      indicator.push(labels.length);
      types.push(next());
      for (let degree = next(); degree > 0; degree--) pairs.push(first + node, first + next());
    }
  }
  const rowsOf = (values: number[], columns = 1): NumberRows => ({
    name: file.name,
    rows: values.length / columns,
    columns,
    values: Float64Array.from(values),
    placeOf: () => file.name,
  });
  const files = {
    A: rowsOf(pairs, 2),
    graph_indicator: rowsOf(indicator),
    graph_labels: rowsOf(labels),
    node_labels: rowsOf(types),
  };
  const graphs = tuGraphs(files, settings);
  const tests = await Promise.all(
    Array.from({ length: DD_FOLDS }, (_, fold) => numbersIn(`10fold_idx/test_idx-${fold + 1}.txt`)),
  );
  // The published folds have no validation part, so the next fold's test graphs serve.
  const folds = tests.map((test, fold) => {
    const validation = tests[(fold + 1) % DD_FOLDS];
    const heldOut = new Set([...test, ...validation]);
    return { train: [...graphs.keys()].filter((graph) => !heldOut.has(graph)), validation, test };
  });
  return withFolds(graphs, folds, file.name);
}

const NOT_STATED: Terms = { licence: "Not stated", restricted: true };

function tuSet(folder: string, description: string, credit: string, terms: Terms = NOT_STATED): Dataset {
  const stem = `tu/${folder}/${folder}`;
  return {
    name: folder.toLowerCase(),
    description,
    level: "graph",
    credit: `${credit}; Morris et al. 2020`,
    ...terms,
    build: ({ open, settings }) =>
      readTuCollection(
        folder,
        async (ending) => (stem + ending in SOURCES ? open(stem + ending) : undefined),
        settings,
      ),
  };
}

export const TU_SETS: readonly Dataset[] = [
  {
    ...tuSet("DD", "Proteins as residues, enzyme or not", "Dobson and Doig 2003", {
      licence: "MIT (hosting repository)",
      restricted: false,
    }),
    build: ddGraphs,
  },
  tuSet("ENZYMES", "Enzymes, by top-level class", "BRENDA; Borgwardt et al. 2005; folds by Errica et al. 2020"),
  tuSet("MUTAG", "Nitro compounds, mutagenic or not", "Debnath et al. 1991"),
  tuSet("NCI1", "Compounds in an anti-cancer screen", "NCI; Wale et al. 2008; folds by Errica et al. 2020"),
  tuSet("NCI109", "Compounds in an anti-cancer screen", "NCI; Wale et al. 2008"),
  tuSet(
    "PROTEINS",
    "Proteins, enzyme or not",
    "Dobson and Doig 2003; Borgwardt et al. 2005; folds by Errica et al. 2020",
    {
      licence: "ECL-2.0 (hosting repository)",
      restricted: false,
    },
  ),
];
