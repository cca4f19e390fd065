"""The networks in plain PyTorch, in the fastest form found: sparse features, products in the cheaper order, and batches cut
from whole arrays. With `compiled`, torch.compile fuses the rest."""

from collections.abc import Callable, Iterable

import numpy as np
import scipy.sparse
import torch
from inputs import Inputs
from products import Attention, Product, as_csr, as_scipy, constant_product, prefers_bags
from shared import Gin, SasWeights, sas_step
from torch import Tensor, nn

Layer = Callable[[Tensor], Tensor]


@torch.library.custom_op("peer::random_bits", mutates_args=(), tags=torch.Tag.nondeterministic_seeded)
def random_bits(like: Tensor) -> Tensor:
    """Four 16-bit numbers from each draw: F.dropout and the compiler's own generator are several times slower."""
    return torch.empty(like.numel() // 4, dtype=torch.int64).random_(-(2**63), None).view(torch.int16).view(like.shape)


random_bits.register_fake(lambda like: torch.empty_like(like, dtype=torch.int16))


def dropout(x: Tensor, rate: float, training: bool) -> Tensor:
    return x * (random_bits(x.detach()) >= round(rate * 65536) - 32768).float().mul_(1 / (1 - rate)) if training else x


def operator(inputs: Inputs, loops: int | None, powers: tuple[float, float]) -> scipy.sparse.csr_matrix:
    matrix = as_scipy(inputs.adjacency())
    if loops is not None:
        matrix = (matrix + scipy.sparse.diags(loops - matrix.diagonal())).tocsr()
    degrees = np.maximum(np.asarray(matrix.sum(1)).ravel(), 1)
    left, right = (scipy.sparse.diags(degrees**-power) for power in powers)
    return (left @ matrix @ right).tocsr().sorted_indices()


def times_features(inputs: Inputs, width: int) -> Layer:
    x = inputs.features()
    return constant_product(as_scipy(x), width) if x.is_sparse_csr else lambda weight: x @ weight


def weight(rows: int, columns: int) -> nn.Parameter:
    return nn.Parameter(nn.init.xavier_uniform_(torch.empty(rows, columns)))


class Stack(nn.Module):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__()
        case = self.case = inputs.case
        widths = [case.inputs] + [case.width] * (case.depth - 1)
        self.weights, self.own = (nn.ParameterList(weight(rows, case.width) for rows in widths) for _ in range(2))
        self.biases = nn.ParameterList(torch.zeros(case.width) for _ in widths)
        self.head, self.times_features = nn.Linear(case.width, case.outputs), times_features(inputs, case.width)

    def project(self, at: int, state: Tensor, matrix: Tensor) -> Tensor:
        return state @ matrix if at else self.times_features(matrix)

    def forward(self) -> Tensor:
        state = None
        for at, bias in enumerate(self.biases):
            state = dropout((self.convolve(at, state) + bias).relu_(), self.case.dropout, self.training)
        return self.head(state)


class Convolutions(Stack):
    """GCN and GraphSAGE."""

    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs)
        self.is_sage, x = self.case.model == "sage", inputs.features()
        self.spread = constant_product(operator(inputs, None, (1, 0)) if self.is_sage else operator(inputs, 1, (0.5, 0.5)), self.case.width)
        self.narrow = x if not x.is_sparse_csr and x.shape[1] < self.case.width else None

    def convolve(self, at: int, state: Tensor) -> Tensor:
        if at == 0 and self.narrow is not None:
            result = self.spread(self.narrow) @ self.weights[0]
        else:
            result = self.spread(self.project(at, state, self.weights[at]))
        return result + self.project(at, state, self.own[at]) if self.is_sage else result


class Gat(Stack):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs)
        case, matrix = self.case, operator(inputs, 1, (0, 0))
        self.sides = nn.ParameterList(0.1 * torch.randn(case.heads, case.width // case.heads, 2) for _ in range(case.depth))
        places = scipy.sparse.csr_matrix((np.arange(matrix.nnz, dtype="int32"), matrix.indices, matrix.indptr))
        self.graph = [*as_csr(matrix)[:2], torch.from_numpy(matrix.tocoo().row), torch.from_numpy(places.T.tocsr().data)]
        self.as_bags = prefers_bags(as_csr(matrix), inputs.nodes, case.width // case.heads)

    def convolve(self, at: int, state: Tensor) -> Tensor:
        z = self.project(at, state, self.weights[at]).unflatten(1, (self.case.heads, -1)).transpose(0, 1).contiguous()
        sources, targets = (z @ self.sides[at]).permute(2, 0, 1).contiguous()
        return torch.cat([Attention.apply(*head, self.graph, self.as_bags) for head in zip(z.unbind(), sources.unbind(), targets.unbind())], 1)


class Sas(nn.Module):
    def __init__(self, inputs: Inputs, compiled: bool) -> None:
        super().__init__()
        case = inputs.case
        self.encoder, self.bias = weight(case.inputs, case.width), nn.Parameter(torch.zeros(case.width))
        self.head, self.weights, self.depth = nn.Linear(case.width, case.outputs), SasWeights(case.width), case.depth
        self.times_features = times_features(inputs, case.width)
        spread = constant_product(operator(inputs, 0, (0.5, 0.5)), case.width)

        def steps(state: Tensor, antisymmetric: Tensor, symmetric: Tensor) -> Tensor:
            for _ in range(case.depth):
                state = sas_step(state, spread(state), antisymmetric, symmetric)
            return state

        self.steps = torch.compile(steps) if compiled else steps

    def forward(self) -> Tensor:
        return self.head(self.steps((self.times_features(self.encoder) + self.bias).relu_(), *self.weights()))


def runs(firsts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The numbers from each first on, one run after another."""
    return np.repeat(firsts - lengths.cumsum() + lengths, lengths) + np.arange(lengths.sum())


class Graphs(Gin):
    def __init__(self, inputs: Inputs, compiled: bool) -> None:
        super().__init__(inputs.case, dropout)
        self.x, self.starts = inputs.features().to_dense(), inputs.starts.numpy()
        self.matrix = (as_scipy(inputs.adjacency()) + scipy.sparse.identity(inputs.nodes, dtype="float32")).tocsr()
        self.as_bags = prefers_bags(self.collate(np.arange(64))[1], int(self.starts[64]), inputs.case.width)
        self.run = torch.compile(self.run, dynamic=True) if compiled else self.run

    def collate(self, graphs: np.ndarray) -> tuple:
        sizes = self.starts[graphs + 1] - self.starts[graphs]
        nodes = runs(self.starts[graphs], sizes)
        rows, places = self.matrix[nodes], np.arange(len(nodes))
        indices = rows.indices + np.repeat(places - nodes, np.diff(rows.indptr))
        matrix = [torch.from_numpy(part) for part in (rows.indptr, indices.astype("int32"), rows.data)]
        ends, shares = np.r_[0, sizes.cumsum()], np.repeat(1 / sizes, sizes)
        means = scipy.sparse.csr_matrix((shares, places, ends))
        return self.x.index_select(0, torch.from_numpy(nodes)), matrix, as_csr(means), as_csr(means.T), torch.from_numpy(sizes)

    def batches(self, rows: Tensor, size: int) -> Iterable[tuple]:
        return (self.collate(part.numpy()) for part in rows.split(size))

    def run(self, x: Tensor, matrix: list, means: list, spread_means: list, sizes: Tensor) -> Tensor:
        state = self.embed(x, lambda at, state: self.mlps[at](Product.apply(state, matrix, matrix, self.as_bags)))
        return self.top(Product.apply(state, means, spread_means, self.as_bags), sizes)

    def forward(self, batch: tuple) -> Tensor:
        return self.run(*batch)


def build(inputs: Inputs, compiled: bool) -> nn.Module:
    if inputs.case.model in ("sas", "gin"):
        return (Sas if inputs.case.model == "sas" else Graphs)(inputs, compiled)
    model = (Gat if inputs.case.model == "gat" else Convolutions)(inputs)
    return torch.compile(model) if compiled else model
