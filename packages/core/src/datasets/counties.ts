// Adjacent US counties (Jia and Benson 2020): one of seven figures is predicted from the other six.
import type { ArrayGraph } from "../graph/types.ts";
import { EdgeSet, notAsPublished, numbers, readNumberColumns } from "./parts.ts";
import type { Dataset, Materials } from "./types.ts";

const FOLDER = "regression/us-county";

async function countyGraph(target: string, year: number, { open }: Materials): Promise<ArrayGraph> {
  const adjacency = await open(`${FOLDER}/adjacency.txt`);
  // A county's first line has its code and a neighbour's; the following lines have only a neighbour's.
  const lines = new TextDecoder()
    .decode(adjacency.bytes)
    .split("\n")
    .map((line): string[] => line.match(/\b\d{5}\b/g) ?? []);
  const keys = [...new Set(lines.flat())].sort();
  if (lines[0].length !== 2) throw notAsPublished(adjacency.name, "line 1 does not hold two county codes");
  const nodeOf = new Map(keys.map((key, node) => [Number(key), node]));
  const edges = new EdgeSet(keys.length);
  let county = 0;
  for (const codes of lines) {
    const nodes = codes.map((code) => nodeOf.get(Number(code)) as number);
    if (nodes.length === 2) county = nodes[0];
    for (const node of nodes) edges.add(county, node);
  }

  /** By node. Rows of states and of the nation match no county. */
  const figures = async (file: string, ...names: string[]): Promise<Float64Array[]> => {
    const [codes, ...columns] = await readNumberColumns(await open(`${FOLDER}/${file}.csv`), names);
    const rowOf = new Map([...codes].map((code, row) => [code, row]));
    return columns.map((column) =>
      Float64Array.from(keys, (key) => column[rowOf.get(Number(key)) ?? -1] ?? Number.NaN),
    );
  };
  const [income] = await figures("income", "FIPS", `MedianIncome${year}`);
  const [migration, births, deaths] = await figures(
    "population",
    "FIPS",
    `R_NET_MIG_${year}`,
    `R_birth_${year}`,
    `R_death_${year}`,
  );
  const [education] = await figures("education", "FIPS", `BachelorRate${year}`);
  const [unemployment] = await figures("unemployment", "FIPS", `Unemployment_rate_${year}`);
  const [democrats, republicans] = await figures("election", "fips_code", `dem_${year}`, `gop_${year}`);
  const election = republicans.map((votes, node) => (votes - democrats[node]) / (votes + democrats[node]));
  const columns = Object.entries({ income, migration, births, deaths, education, unemployment, election });
  return {
    nodeCount: keys.length,
    keys,
    ...edges.ends(),
    directed: false,
    nodeAttributes: new Map(columns.map(([name, values]) => [name, numbers(values)])),
    roles: { target, level: "node", task: "regression", metric: "r2" },
  };
}

/** The years are those of CF-GNN (Huang et al. 2023). */
const TARGETS = [
  ["education", 2012, "share with a bachelor's degree"],
  ["election", 2016, "Republican margin of the two-party vote"],
  ["income", 2012, "median household income"],
  ["unemployment", 2012, "unemployment rate"],
] as const;

export const COUNTY_SETS: readonly Dataset[] = TARGETS.map(([target, year, meaning]) => ({
  name: `county-${target}`,
  description: `US counties in ${year}: ${meaning}`,
  level: "node",
  credit: "US Census Bureau, USDA ERS and election returns; Jia and Benson 2020",
  licence: "Not stated; mostly US government statistics",
  restricted: true,
  build: (materials) => countyGraph(target, year, materials),
}));
