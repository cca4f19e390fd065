"""Times training epochs in PyTorch Geometric, and prints the median milliseconds of each mode as JSON.

    python epoch_times.py FILE.npz gcn|sas DEPTH WIDTH THREADS EPOCHS
"""

import json
import statistics
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np
import scipy.sparse
import torch
import torch.nn.functional as F
import torch_geometric
from torch import Tensor, nn
from torch_geometric import EdgeIndex
from torch_geometric.nn import GCNConv, SimpleConv
from torch_geometric.nn.conv.gcn_conv import gcn_norm
from torch_geometric.utils import remove_self_loops, to_torch_csr_tensor, to_undirected

warnings.filterwarnings("ignore")
Product = Callable[[Tensor], Tensor]


def read(path: str) -> tuple[Tensor, Tensor, Tensor]:
    """Dense features, edges in both directions, and labels."""
    file = np.load(path)
    if "edges" in file:
        features, edges, labels = file["node_features"], file["edges"].T, file["node_labels"]
    else:
        adjacency, attributes = (
            scipy.sparse.csr_matrix(tuple(file[f"{name}_{part}"] for part in ("data", "indices", "indptr")), file[f"{name}_shape"])
            for name in ("adj", "attr")
        )
        features, edges, labels = attributes.toarray(), np.stack(adjacency.nonzero()), file["labels"]
    return torch.tensor(features).float(), to_undirected(torch.tensor(edges).long()), torch.tensor(labels).long()


def constant_product(matrix: Tensor) -> Product:
    """x -> matrix x in CSR with 32-bit indices and the transpose kept: quicker than any mode of the library itself."""
    forward, backward = (
        torch.sparse_csr_tensor(csr.crow_indices().int(), csr.col_indices().int(), csr.values(), csr.shape)
        for csr in (matrix.to_sparse_csr(), matrix.to_sparse_coo().t().to_sparse_csr())
    )

    class Multiply(torch.autograd.Function):
        @staticmethod
        def forward(context: object, x: Tensor) -> Tensor:
            return forward @ x

        @staticmethod
        def backward(context: object, upstream: Tensor) -> Tensor:
            return backward @ upstream

    return Multiply.apply


class Gcn(nn.Module):
    """Graphsure's GCN: `depth` convolutions, each with ReLU and dropout, then a linear head."""

    def __init__(self, x: Tensor, graph: tuple, classes: int, depth: int, width: int, by_hand: bool) -> None:
        super().__init__()
        self.layers = nn.ModuleList(GCNConv(width if at else x.shape[1], width, normalize=False) for at in range(depth))
        self.head = nn.Linear(width, classes)
        self.x, self.graph = x, graph
        self.by_hand = (constant_product(x), constant_product(graph[0])) if by_hand else None

    def convolve(self, at: int, state: Tensor) -> Tensor:
        layer = self.layers[at]
        if not self.by_hand:
            return layer(state, *self.graph)
        times_features, spread = self.by_hand
        return spread(layer.lin(state) if at else times_features(layer.lin.weight.t().contiguous())) + layer.bias

    def forward(self) -> Tensor:
        state = self.x
        for at in range(len(self.layers)):
            state = F.dropout(self.convolve(at, state).relu_(), 0.5)
        return self.head(state)


class Sas(nn.Module):
    def __init__(self, x: Tensor, graph: tuple, classes: int, depth: int, width: int, by_hand: bool) -> None:
        super().__init__()
        self.encoder, self.head = nn.Linear(x.shape[1], width), nn.Linear(width, classes)
        self.rotation, self.triangle = (nn.Parameter((2 * torch.rand(width, width) - 1) / width**0.5) for _ in range(2))
        self.dominance, self.offset = (nn.Parameter(torch.zeros(width)) for _ in range(2))
        self.x, self.depth = x, depth
        convolution = SimpleConv()
        if by_hand:
            self.spread = constant_product(graph[0])
        elif graph[0].layout == torch.sparse_csr:
            # The library's quickest CSR product: an EdgeIndex keeps its transpose, which a CSR tensor makes anew each time.
            entries = graph[0].to_sparse_coo()
            index = EdgeIndex(entries.indices(), sparse_size=entries.shape, sort_order="row").fill_cache_()
            self.spread = lambda state: index.matmul(state, entries.values())
        else:
            self.spread = lambda state: convolution(state, *graph)

    def forward(self) -> Tensor:
        mirrored = self.triangle.triu(1) + self.triangle.triu(1).t()
        symmetric = mirrored + torch.diag(self.dominance * mirrored.abs().sum(1) + self.offset)
        antisymmetric = self.rotation - self.rotation.t()
        state = self.encoder(self.x).relu_()
        for _ in range(self.depth):
            inner = torch.addmm((state @ antisymmetric).relu_(), self.spread(state), symmetric, beta=-1)
            state = torch.add(state, inner.tanh_().relu(), alpha=0.5)
        return self.head(state)


def median_epoch(model: nn.Module, labels: Tensor, share: float, epochs: int) -> float:
    train = torch.randperm(len(labels))[: int(share * len(labels))]
    truths = labels[train]
    optimiser = torch.optim.Adam(model.parameters(), lr=0.01, weight_decay=5e-4 * isinstance(model, Gcn), fused=True)
    times: list[float] = []
    # A mode that takes a second an epoch is not going to be the fastest.
    while len(times) < epochs and (len(times) < 2 or sum(times) < 4000):
        start = time.perf_counter()
        optimiser.zero_grad()
        F.cross_entropy(model()[train], truths).backward()
        optimiser.step()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times[1:])


def main(path: str, model: str, depth: int, width: int, threads: int, epochs: int) -> None:
    torch.manual_seed(0)
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)
    x, edges, labels = read(path)
    is_gcn = model == "gcn"
    edges, weights = gcn_norm(edges if is_gcn else remove_self_loops(edges)[0], None, len(x), add_self_loops=is_gcn)
    csr = (to_torch_csr_tensor(edges, weights, size=(len(x), len(x))),)
    modes = {"edgeIndex": ((edges, weights), False), "csr": (csr, False), "byHand": (csr, True)}
    make, classes = Gcn if is_gcn else Sas, int(labels.max()) + 1
    times = {
        mode: median_epoch(make(x, graph, classes, depth, width, by_hand), labels, 0.2 if is_gcn else 0.5, epochs)
        for mode, (graph, by_hand) in modes.items()
    }
    print(json.dumps({"versions": f"torch {torch.__version__}, torch-geometric {torch_geometric.__version__}", **times}))


main(sys.argv[1], sys.argv[2], *map(int, sys.argv[3:]))
