"""The networks in PyTorch Geometric's own layers, on edge_index or on CSR. Edges are normalised once."""

from collections.abc import Iterable

import torch
import torch.nn.functional as F
from inputs import Inputs
from shared import Gin, SasWeights, sas_step
from torch import Tensor, nn
from torch_geometric import EdgeIndex
from torch_geometric.data import Batch, Data
from torch_geometric.loader import DataLoader
from torch_geometric.nn import GATConv, GCNConv, GINConv, SAGEConv, SimpleConv, global_mean_pool
from torch_geometric.nn.conv.gcn_conv import gcn_norm
from torch_geometric.utils import add_remaining_self_loops, remove_self_loops, to_torch_csr_tensor


def edges_of(inputs: Inputs) -> Tensor:
    return inputs.adjacency().to_sparse_coo().indices().long()


class Stack(nn.Module):
    def __init__(self, inputs: Inputs, csr: bool) -> None:
        super().__init__()
        case, edges, weights = inputs.case, edges_of(inputs), None
        if case.model == "gcn":
            edges, weights = gcn_norm(edges, None, inputs.nodes)
        if case.model == "gat":
            edges = add_remaining_self_loops(edges, num_nodes=inputs.nodes)[0]
        self.graph = (to_torch_csr_tensor(edges, weights, size=(inputs.nodes,) * 2),) if csr else (edges, weights)
        make = {
            "gcn": lambda width: GCNConv(width, case.width, normalize=False),
            "sage": lambda width: SAGEConv(width, case.width),
            "gat": lambda width: GATConv(width, case.width // case.heads, case.heads, add_self_loops=False),
        }[case.model]
        self.layers = nn.ModuleList(make(case.width if at else case.inputs) for at in range(case.depth))
        self.head, self.x, self.rate = nn.Linear(case.width, case.outputs), inputs.features().to_dense(), case.dropout

    def forward(self) -> Tensor:
        state = self.x
        for layer in self.layers:
            state = F.dropout(layer(state, *self.graph).relu_(), self.rate, self.training)
        return self.head(state)


class Sas(nn.Module):
    def __init__(self, inputs: Inputs, csr: bool) -> None:
        super().__init__()
        case = inputs.case
        self.encoder, self.head = nn.Linear(case.inputs, case.width), nn.Linear(case.width, case.outputs)
        self.weights, self.x, self.depth = SasWeights(case.width), inputs.features().to_dense(), case.depth
        edges, weights = gcn_norm(remove_self_loops(edges_of(inputs))[0], None, inputs.nodes, add_self_loops=False)
        if csr:
            # The library's quickest CSR product: an EdgeIndex keeps its transpose, which a CSR tensor makes anew each time.
            index = EdgeIndex(edges, sparse_size=(inputs.nodes,) * 2, sort_order="row").fill_cache_()
            self.spread = lambda state: index.matmul(state, weights)
        else:
            convolution = SimpleConv()
            self.spread = lambda state: convolution(state, edges, weights)

    def forward(self) -> Tensor:
        weights, state = self.weights(), self.encoder(self.x).relu_()
        for _ in range(self.depth):
            state = sas_step(state, self.spread(state), *weights)
        return self.head(state)


class Graphs(Gin):
    def __init__(self, inputs: Inputs, csr: bool) -> None:
        super().__init__(inputs.case, F.dropout)
        x, edges = inputs.features().to_dense(), edges_of(inputs)
        starts, cuts = inputs.starts.tolist(), torch.searchsorted(edges[0].contiguous(), inputs.starts).tolist()
        self.graphs = [
            Data(x=x[starts[at] : starts[at + 1]], edge_index=edges[:, cuts[at] : cuts[at + 1]] - starts[at])
            for at in range(len(starts) - 1)
        ]
        self.layers, self.csr = nn.ModuleList(GINConv(mlp) for mlp in self.mlps), csr

    def batches(self, rows: Tensor, size: int) -> Iterable[Batch]:
        return DataLoader([self.graphs[row] for row in rows.tolist()], size)

    def forward(self, batch: Batch) -> Tensor:
        graph = batch.edge_index
        if self.csr:
            graph = to_torch_csr_tensor(graph, size=(batch.num_nodes,) * 2, is_coalesced=True)
        state = self.embed(batch.x, lambda at, state: self.layers[at](state, graph))
        return self.top(global_mean_pool(state, batch.batch, batch.num_graphs), batch.ptr.diff())


def build(inputs: Inputs, csr: bool) -> nn.Module:
    return {"sas": Sas, "gin": Graphs}.get(inputs.case.model, Stack)(inputs, csr)
