import { UndirectedGraph } from "graphology";

/**
 * A Minesweeper board by the recipe of Platonov et al. (2023): each cell of a grid is joined to its eight neighbours, a
 * fifth of the cells are mines, and a random half show how many mines are next to them.
 */
export function minesweeperGraph(side: number, random: () => number): UndirectedGraph {
  const graph = new UndirectedGraph();
  const cells = Array.from({ length: side * side }, (_, cell) => [Math.floor(cell / side), cell % side]);
  for (const [row, column] of cells) graph.addNode(`${row},${column}`);
  for (const [row, column] of cells) {
    for (const other of [
      `${row},${column + 1}`,
      `${row + 1},${column - 1}`,
      `${row + 1},${column}`,
      `${row + 1},${column + 1}`,
    ]) {
      if (graph.hasNode(other)) graph.addEdge(`${row},${column}`, other);
    }
  }

  const sample = (share: number): Set<string> => {
    const drawn = graph.mapNodes((key) => ({ key, order: random() })).sort((a, b) => a.order - b.order);
    return new Set(drawn.slice(0, share * graph.order).map(({ key }) => key));
  };
  const [mines, hidden] = [sample(0.2), sample(0.5)];
  graph.updateEachNodeAttributes((key) => ({
    cell: mines.has(key) ? "mine" : "safe",
    shows: hidden.has(key) ? "hidden" : String(graph.filterNeighbors(key, (other) => mines.has(other)).length),
  }));
  return graph;
}
