// Node classification, each set in one .npz file.
import type { GraphRoles } from "../graph/types.ts";
import { readNpzGraph } from "../read/npz/graph.ts";
import type { Dataset } from "./types.ts";

type Entry = readonly [folder: string, description: string, credit: string, metric?: GraphRoles["metric"]];

const PLATONOV = "Platonov et al. 2023";
const WEBKB = "CMU WebKB; splits by Pei et al. 2020";
const WIKIPEDIA = `Rozemberczki et al. 2021; Pei et al. 2020; filtered by ${PLATONOV}`;
const AMAZON = "McAuley et al. 2015; Shchur et al. 2018";
const ACADEMIC = "Microsoft Academic Graph; Shchur et al. 2018";
const BOJCHEVSKI = "Bojchevski and Günnemann 2018";

const HETEROPHILIC: readonly Entry[] = [
  ["actor", "Actors who share Wikipedia pages", "Tang et al. 2009; Pei et al. 2020"],
  ["amazon_ratings", "Products bought together, by rating", PLATONOV],
  ["chameleon_filtered", "Wikipedia pages, by traffic", WIKIPEDIA],
  ["cornell", "University web pages, by type", WEBKB],
  ["minesweeper", "Cells of a grid, mined or not", PLATONOV, "auc"],
  ["questions", "Users who answer each other, active or not", PLATONOV, "auc"],
  ["roman_empire", "Words of an article, by syntactic role", PLATONOV],
  ["squirrel_filtered", "Wikipedia pages, by traffic", WIKIPEDIA],
  ["texas", "University web pages, by type", WEBKB],
  ["tolokers", "Crowd workers who share tasks, banned or not", `Toloka; ${PLATONOV}`, "auc"],
  ["wisconsin", "University web pages, by type", WEBKB],
];

const CITATION: readonly Entry[] = [
  ["amazon_electronics_computers", "Products bought together, by category", AMAZON],
  ["amazon_electronics_photo", "Products bought together, by category", AMAZON],
  ["citeseer", "Papers, by topic", `Giles et al. 1998; ${BOJCHEVSKI}`],
  ["citeseer_3312", "The classic CiteSeer", "Sen et al. 2008"],
  ["cora", "The classic Cora", "Sen et al. 2008"],
  ["cora_ml", "Papers on machine learning, by topic", `McCallum et al. 2000; ${BOJCHEVSKI}`],
  ["dblp", "Papers, by research area", `Pan et al. 2016; ${BOJCHEVSKI}`],
  ["ms_academic_cs", "Co-authors in computer science, by field", ACADEMIC],
  ["ms_academic_phy", "Co-authors in physics, by field", ACADEMIC],
  ["pubmed_nofeatures", "Papers on diabetes, without their words", "Namata et al. 2012"],
];

function npzDataset(group: string, [folder, description, credit, metric = "accuracy"]: Entry): Dataset {
  return {
    name: folder.replaceAll("_", "-"),
    description,
    level: "node",
    credit,
    licence: "MIT (hosting repository)",
    restricted: false,
    async build({ open, settings, codec }) {
      // The co-author graphs have pickled class names, which no user can mend.
      const warn = (message: string): void => {
        if (!message.includes('"class_names"')) settings.warn(message);
      };
      const graph = await readNpzGraph(await open(`${group}/${folder}/${folder}.npz`), { ...settings, warn }, codec);
      return { ...graph, roles: { ...graph.roles, level: "node", task: "classification", metric } };
    },
  };
}

export const NODE_CLASS_SETS: readonly Dataset[] = [
  ...HETEROPHILIC.map((entry) => npzDataset("heterophilic", entry)),
  ...CITATION.map((entry) => npzDataset("citation", entry)),
];
