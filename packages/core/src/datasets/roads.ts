// Traffic on road networks: on the line graph as Jia and Benson (2020) prepare it, and on the links themselves.
import type { ArrayGraph } from "../graph/types.ts";
import type { NamedBytes } from "../read/options.ts";
import { EdgeSet, notAsPublished, numbers, parseJson } from "./parts.ts";
import type { Dataset, Materials } from "./types.ts";

interface Network {
  readonly name: string;
  readonly place: string;
  readonly stem: string;
  readonly coordinates: string;
  /** Junctions below this number are zones, whose links are no roads. */
  readonly firstJunction: number;
}

interface Link {
  readonly key: string;
  readonly from: number;
  readonly to: number;
  readonly volume: number;
  readonly row: readonly number[];
}

const NETWORKS: readonly Network[] = [
  { name: "anaheim", place: "Anaheim", stem: "Anaheim", coordinates: "anaheim_nodes.geojson", firstJunction: 1 },
  {
    name: "chicago",
    place: "Chicago, in sketch",
    stem: "ChicagoSketch",
    coordinates: "ChicagoSketch_node.tntp",
    firstJunction: 388,
  },
  {
    name: "chicago-regional",
    place: "Chicago, in detail",
    stem: "ChicagoRegional",
    coordinates: "ChicagoRegional_node.tntp",
    firstJunction: 1791,
  },
];

/** Columns of a network file, from 0. */
const FEATURE_COLUMNS = { capacity: 2, length: 3, free_flow_time: 4, speed: 7 };

/** The rows of numbers in a TNTP file. Metadata, comments and headers start with something other than a digit. */
function tntpRows({ name, bytes }: NamedBytes, width: number): number[][] {
  return new TextDecoder()
    .decode(bytes)
    .split("\n")
    .flatMap((line, at) => {
      if (!/^\s*\d/.test(line)) return [];
      const row = line.replace(";", "").trim().split(/\s+/).map(Number);
      if (row.length >= width && row.every(Number.isFinite)) return [row];
      throw notAsPublished(name, `line ${at + 1} does not hold ${width} numbers`);
    });
}

async function readLinks({ name, stem, firstJunction }: Network, { open }: Materials): Promise<Link[]> {
  const net = await open(`regression/${name}/${stem}_net.tntp`);
  const flow = await open(`regression/${name}/${stem}_flow.tntp`);
  const volumes = new Map(tntpRows(flow, 4).map(([from, to, volume]) => [`${from}-${to}`, volume]));
  const rows = tntpRows(net, 10);
  if (rows.length !== volumes.size)
    throw notAsPublished(net.name, `it has ${rows.length} links, but ${flow.name} has ${volumes.size}`);
  const links = rows.map((row) => {
    const [from, to] = row;
    const key = `${from}-${to}`;
    const volume = volumes.get(key);
    if (volume === undefined) throw notAsPublished(flow.name, `it lacks the link ${key}`);
    return { key, from, to, volume, row };
  });
  return links.filter(({ from, to }) => Math.min(from, to) >= firstJunction);
}

/** Links are nodes, joined where they share a junction. */
function lineGraph(links: readonly Link[]): ArrayGraph {
  const edges = new EdgeSet(links.length);
  const linksAt = new Map<number, number[]>();
  for (const [link, { from, to }] of links.entries()) {
    for (const junction of [from, to]) {
      const earlier = linksAt.get(junction) ?? [];
      for (const other of earlier) edges.add(other, link);
      linksAt.set(junction, [...earlier, link]);
    }
  }
  const features = Object.entries(FEATURE_COLUMNS).map(
    ([name, column]) => [name, numbers(links.map(({ row }) => row[column]))] as const,
  );
  return {
    nodeCount: links.length,
    keys: links.map(({ key }) => key),
    ...edges.ends(),
    directed: false,
    nodeAttributes: new Map([...features, ["volume", numbers(links.map(({ volume }) => volume))]]),
    roles: { target: "volume", level: "node", task: "regression", metric: "r2" },
  };
}

function readCoordinates(file: NamedBytes): Map<number, number[]> {
  if (!file.name.includes(".geojson"))
    return new Map(tntpRows(file, 3).map(([junction, ...point]) => [junction, point]));
  const { features = [] } = parseJson<{
    features?: { properties: { id: number }; geometry: { coordinates: number[] } }[];
  }>(file);
  return new Map(features.map(({ properties, geometry }) => [properties.id, geometry.coordinates]));
}

/** The links that carry traffic, and their junctions. */
function roadGraph(allLinks: readonly Link[], coordinates: NamedBytes): ArrayGraph {
  const links = allLinks.filter(({ volume }) => volume > 0);
  const junctions = [...new Set(links.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  const nodeOf = new Map(junctions.map((junction, node) => [junction, node]));
  const pointOf = readCoordinates(coordinates);
  const points = junctions.map((junction) => {
    const point = pointOf.get(junction);
    if (!point) throw notAsPublished(coordinates.name, `it lacks junction ${junction}`);
    return point;
  });
  return {
    nodeCount: junctions.length,
    keys: junctions.map(String),
    sources: Int32Array.from(links, ({ from }) => nodeOf.get(from) as number),
    targets: Int32Array.from(links, ({ to }) => nodeOf.get(to) as number),
    edgeKeys: links.map(({ key }) => key),
    directed: true,
    nodeAttributes: new Map(["x", "y"].map((name, axis) => [name, numbers(points.map((point) => point[axis]))])),
    edgeAttributes: new Map([["volume", numbers(links.map(({ volume }) => volume))]]),
    roles: { target: "volume", level: "edge", task: "regression", metric: "rmse" },
  };
}

const TERMS = {
  credit: "Transportation Networks for Research",
  licence: "Academic research only; cite the source",
  restricted: true,
};

export const ROAD_SETS: readonly Dataset[] = NETWORKS.flatMap((network): Dataset[] => [
  {
    name: network.name,
    description: `Traffic on the roads of ${network.place}, with roads as nodes`,
    level: "node",
    ...TERMS,
    build: async (materials) => lineGraph(await readLinks(network, materials)),
  },
  {
    name: `${network.name}-edges`,
    description: `Traffic on the roads of ${network.place}, with roads as edges`,
    level: "edge",
    ...TERMS,
    build: async (materials) =>
      roadGraph(
        await readLinks(network, materials),
        await materials.open(`regression/${network.name}/${network.coordinates}`),
      ),
  },
]);
