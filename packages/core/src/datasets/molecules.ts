// Tables of SMILES. Only the molecule and its target are kept: other columns, such as BACE's pIC50, give the target away.
import { quote } from "../errors.ts";
import type { ArrayGraph, GraphRoles } from "../graph/types.ts";
import { withFolds } from "../read/collection.ts";
import { readMoleculeTable } from "../read/molecules/table.ts";
import { readPickledArray } from "../read/pickle/arrays.ts";
import { notAsPublished } from "./parts.ts";
import type { Dataset, Materials } from "./types.ts";

type TargetRoles = GraphRoles & { readonly target: string };

async function molecules(
  path: string,
  ownRoles: TargetRoles,
  { open, settings, parseSmiles }: Materials,
): Promise<ArrayGraph[]> {
  const file = await open(path);
  // The reader's warnings concern columns that are left out.
  const graphs = await readMoleculeTable(file, { ...settings, warn: () => {} }, parseSmiles);
  if (!graphs) throw notAsPublished(file.name, "it has no column of SMILES");
  const roles = { ...graphs[0].roles, ...ownRoles };
  return graphs.map((graph) => {
    const own = (name: string): unknown => graph.attributes?.get(name);
    const value = own(roles.target);
    if (value === undefined)
      throw notAsPublished(file.name, `the molecule ${quote(own("id"))} has no ${quote(roles.target)}`);
    const attributes = new Map([
      ["id", own("id")],
      ["smiles", own("smiles") ?? own("mol")],
      [roles.target, roles.task === "classification" ? String(value) : value],
    ]);
    return { ...graph, attributes, roles };
  });
}

function moleculeNetSet(name: string, file: string, description: string, credit: string, roles: TargetRoles): Dataset {
  return {
    name,
    description,
    level: "graph",
    credit: `${credit}; MoleculeNet, Wu et al. 2018`,
    licence: "Not stated",
    restricted: true,
    build: (materials) => molecules(`molecules/${name}/${file}`, roles, materials),
  };
}

const PEPTIDE_FUNCTIONS = [
  "antifungal",
  "cell_cell_communication",
  "anticancer",
  "drug_delivery_vehicle",
  "antimicrobial",
  "antiviral",
  "antihypertensive",
  "antibacterial",
  "antiparasitic",
  "toxic",
];

async function peptides(materials: Materials): Promise<ArrayGraph[]> {
  const folder = "long-range/peptides-func";
  const split = await materials.open(`${folder}/splits_random_stratified_peptide.pickle`);
  const [train, validation, test] = ["train", "val", "test"].map((key) => readPickledArray(split, key).values);
  const roles = {
    target: "labels",
    task: "multilabel",
    metric: "averagePrecision",
    labels: PEPTIDE_FUNCTIONS,
  } as const;
  const graphs = await molecules(`${folder}/peptide_multi_class_dataset.csv.gz`, roles, materials);
  return withFolds(graphs, [{ train, validation, test }], split.name);
}

const CLASSES = { task: "classification", metric: "auc" } as const;
const VALUES = { task: "regression", metric: "rmse" } as const;

export const MOLECULE_SETS: readonly Dataset[] = [
  moleculeNetSet("bace", "bace.csv", "Inhibitors of BACE-1", "Subramanian et al. 2016", {
    target: "Class",
    ...CLASSES,
  }),
  moleculeNetSet("bbbp", "BBBP.csv", "Passage of the blood-brain barrier", "Martins et al. 2012", {
    target: "BBBP",
    ...CLASSES,
  }),
  moleculeNetSet("esol", "delaney-processed.csv", "Solubility in water", "Delaney 2004", {
    target: "measured log solubility in mols per litre",
    ...VALUES,
  }),
  moleculeNetSet("lipophilicity", "Lipophilicity.csv", "logD at pH 7.4", "AstraZeneca; ChEMBL", {
    target: "exp",
    ...VALUES,
  }),
  {
    name: "peptides-func",
    description: "Peptides and their ten functions",
    level: "graph",
    credit: "SATPdb, Singh et al. 2016; Dwivedi et al. 2022",
    licence: "CC BY-NC 4.0: no commercial use",
    restricted: true,
    build: peptides,
  },
];
