"""Counts the nodes and edges of real files, for test/wild.test.ts.

    python benchmarks/peer/wild_counts.py DATA/wild > test/fixtures/wild-counts.json

`nodes` and `edges` are counted with Python's own parsers, and `networkx` holds what NetworkX reads, or its error.
"""

import csv
import gzip
import io
import json
import sys
from pathlib import Path
from typing import Any, Callable
from xml.etree import ElementTree

import networkx as nx

Counts = dict[str, Any]


def content(path: Path) -> bytes:
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def counts(nodes: int, edges: int, read: Callable[[], nx.Graph]) -> Counts:
    try:
        graph = read()
        peer: Counts = {"nodes": graph.number_of_nodes(), "edges": graph.number_of_edges()}
    except nx.NetworkXError as error:
        peer = {"error": str(error)}
    return {"nodes": nodes, "edges": edges, "networkx": peer}


def count_xml(path: Path) -> Counts:
    names = [element.tag.rpartition("}")[2] for element in ElementTree.fromstring(content(path)).iter()]
    read = nx.read_gexf if names[0] == "gexf" else nx.read_graphml
    return counts(names.count("node"), names.count("edge"), lambda: read(path))


def count_json(path: Path) -> Counts:
    data = json.loads(content(path))
    edges = "links" if "links" in data else "edges"
    key = "id" if "id" in data["nodes"][0] else "key"
    return counts(len(data["nodes"]), len(data[edges]), lambda: nx.node_link_graph(data, name=key, edges=edges))


def count_tables(node_path: Path, edge_path: Path) -> Counts:
    nodes, edges = (list(csv.reader(io.StringIO(content(path).decode(), newline=""))) for path in (node_path, edge_path))
    first = edges[0].index("~from") if "~from" in edges[0] else 0
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(row[0] for row in nodes[1:])
    graph.add_edges_from((row[first], row[first + 1]) for row in edges[1:])
    return counts(len(nodes) - 1, len(edges) - 1, lambda: graph)


def count_lists(label_path: Path, edge_path: Path) -> Counts:
    nodes, edges = (
        [line for line in content(path).splitlines() if line.strip() and not line.startswith(b"#")]
        for path in (label_path, edge_path)
    )
    return counts(len(nodes), len(edges), lambda: nx.read_edgelist(edge_path, create_using=nx.MultiDiGraph))


def count_folder(folder: Path) -> Counts:
    paths = sorted(folder.iterdir(), key=lambda path: "nodes" not in path.name and "labels" not in path.name)
    if len(paths) == 2:
        count = count_lists if paths[0].suffix == ".txt" else count_tables
        return {"file": paths[0].name, "edgeFile": paths[1].name, **count(*paths)}
    return {"file": paths[0].name, **(count_json if paths[0].suffix == ".json" else count_xml)(paths[0])}


if __name__ == "__main__":
    folders = sorted(Path(sys.argv[1]).iterdir())
    lines = [f"  {json.dumps(folder.name)}: {json.dumps(count_folder(folder))}" for folder in folders]
    print("{\n" + ",\n".join(lines) + "\n}")
