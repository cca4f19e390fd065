// Draws the graph with sigma, in the colours of the page's theme.
import Graph from "graphology";
import Sigma from "sigma";
import type { Picture, ReportData } from "../../report-data.ts";

export interface Drawing {
  /** Marks a row, or none, and may move to it. False if it is not drawn. */
  mark(row: number | undefined, moves: boolean): boolean;
}

interface Look {
  readonly color: string;
  readonly size: number;
  readonly zIndex: number;
}

const ZOOM = 0.3;
const MANY_EDGES = 5000;

const themed = (name: string): string => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

/** From 0 to 1, along colours written as #rrggbb. */
function colourAt(share: number, stops: readonly string[]): string {
  const place = share * (stops.length - 1);
  const from = Math.min(stops.length - 2, Math.floor(place));
  const channels = [1, 3, 5].map((at) => {
    const [a, b] = [from, from + 1].map((stop) => Number.parseInt(stops[stop].slice(at, at + 2), 16));
    return Math.round(a + (b - a) * (place - from));
  });
  return `rgb(${channels.join(",")})`;
}

export function drawPicture(
  container: HTMLElement,
  { rows, scale: [least, most] }: ReportData,
  { x, y, sources, targets, nodeRows, edgeRows }: Picture,
  onChoose: (row: number) => void,
): Drawing {
  const graph = new Graph({ multi: true, type: "undirected" });
  for (const node of x.keys()) graph.addNode(node, { x: x[node], y: y[node] });
  for (const edge of sources.keys()) graph.addEdgeWithKey(edge, sources[edge], targets[edge]);
  const dot = Math.min(7, Math.max(1.2, container.clientWidth / (7 * Math.sqrt(x.length))));
  let chosen: number | undefined;
  let [stops, plain, strong] = [[] as string[], "", ""];
  function readTheme(): void {
    [stops, plain, strong] = [["sure", "middling", "doubtful"].map(themed), themed("edge"), themed("text")];
  }
  readTheme();

  /** Doubt shows in the size as well as in the colour. */
  function lookOf(row: number | undefined, size: number): Look {
    if (row === undefined || row < 0) return { color: plain, size: size / 2, zIndex: 0 };
    const share = most > least ? Math.min(1, (rows[row][4] - least) / (most - least)) : 0;
    if (row === chosen) return { color: colourAt(share, stops), size: 1.5 * size + 1, zIndex: 2 };
    return { color: colourAt(share, stops), size: size * (0.85 + 0.55 * share), zIndex: share };
  }
  /** One for each node of a row, or each end of its edge. */
  function nodesOf(row: number | undefined): number[] {
    if (nodeRows) return [...nodeRows.keys()].filter((node) => nodeRows[node] === row);
    const edge = row === undefined ? -1 : (edgeRows ?? []).indexOf(row);
    return edge < 0 ? [] : [sources[edge], targets[edge]];
  }
  let labelled: number | undefined;

  const sigma = new Sigma(graph, container, {
    zIndex: true,
    renderLabels: false,
    enableEdgeEvents: edgeRows !== undefined,
    enableCameraRotation: false,
    allowInvalidContainer: true,
    minEdgeThickness: 1.4,
    maxCameraRatio: 1.5,
    labelColor: { color: "#000000" },
    nodeReducer(key, place) {
      const [node, row] = [Number(key), nodeRows?.[Number(key)]];
      const label = rows[row ?? (node === labelled ? (chosen as number) : -1)]?.[0];
      return { ...place, ...lookOf(row, dot), label, highlighted: node === labelled };
    },
    edgeReducer(key, own) {
      const row = edgeRows?.[Number(key)];
      const isMarked = nodeRows && [sources, targets].some((ends) => nodeRows[ends[Number(key)]] === chosen);
      return {
        ...own,
        ...(isMarked
          ? { color: strong, size: 1, zIndex: 1 }
          : lookOf(row, edgeRows ? dot : sources.length > MANY_EDGES ? 1.2 : 2)),
      };
    },
  });
  const pick = (row: number | undefined): void => {
    if (row !== undefined && row >= 0) onChoose(row);
  };
  sigma.on("clickNode", ({ node }) => pick(nodeRows?.[Number(node)]));
  sigma.on("clickEdge", ({ edge }) => pick(edgeRows?.[Number(edge)]));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    readTheme();
    sigma.refresh();
  });

  return {
    mark(row, moves) {
      const marked = nodesOf(row);
      [chosen, labelled] = [row, marked[0]];
      sigma.refresh();
      // The middle of an edge, or a node.
      const places = marked.slice(0, edgeRows ? 2 : 1).flatMap((node) => sigma.getNodeDisplayData(node) ?? []);
      const middle = (axis: "x" | "y"): number =>
        places.length > 0 ? places.reduce((sum, place) => sum + place[axis], 0) / places.length : 0.5;
      if (moves) sigma.getCamera().setState({ x: middle("x"), y: middle("y"), ratio: places.length > 0 ? ZOOM : 1 });
      return places.length > 0;
    },
  };
}
