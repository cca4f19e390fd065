"""Sparse products as operations that torch.compile can trace. Indices have 32 bits, and transposes are kept."""

import timeit
from collections.abc import Callable

import scipy.sparse
import torch
import torch.nn.functional as F
from torch import Tensor

Csr = list[Tensor]  # offsets, indices, values


def as_csr(matrix: scipy.sparse.spmatrix) -> Csr:
    matrix = matrix.tocsr()
    return [torch.from_numpy(part) for part in (matrix.indptr.astype("int32"), matrix.indices.astype("int32"), matrix.data.astype("float32"))]


def as_scipy(matrix: Tensor) -> scipy.sparse.csr_matrix:
    return scipy.sparse.csr_matrix((matrix.values(), matrix.col_indices(), matrix.crow_indices()), matrix.shape)


def multiply(matrix: Csr, x: Tensor, as_bags: bool) -> Tensor:
    """PyTorch has two kernels for this, and each is the quicker on some matrices."""
    offsets, indices, values = matrix
    if as_bags:
        return F.embedding_bag(indices, x.detach().contiguous(), offsets, mode="sum", per_sample_weights=values, include_last_offset=True)
    return torch.sparse_csr_tensor(offsets, indices, values, (len(offsets) - 1, len(x))) @ x


def prefers_bags(matrix: Csr, columns: int, width: int) -> bool:
    x = torch.rand(columns, width)
    plain, bags = (min(timeit.repeat(lambda: multiply(matrix, x, as_bags), number=1, repeat=7)) for as_bags in (False, True))
    return bags < plain


@torch.library.custom_op("peer::multiply", mutates_args=())
def traced_multiply(matrix: list[Tensor], x: Tensor, as_bags: bool) -> Tensor:
    return multiply(matrix, x, as_bags)


traced_multiply.register_fake(lambda matrix, x, as_bags: x.new_empty(matrix[0].shape[0] - 1, x.shape[1]))


def times(matrix: Csr, x: Tensor, as_bags: bool) -> Tensor:
    return (traced_multiply if torch.compiler.is_compiling() else multiply)(matrix, x, as_bags)


class Product(torch.autograd.Function):
    @staticmethod
    def forward(context: object, x: Tensor, matrix: Csr, transposed: Csr, as_bags: bool) -> Tensor:
        context.transposed, context.as_bags = transposed, as_bags
        return times(matrix, x, as_bags)

    @staticmethod
    def backward(context: object, upstream: Tensor) -> tuple:
        return times(context.transposed, upstream, context.as_bags), None, None, None


def constant_product(matrix: scipy.sparse.spmatrix, width: int) -> Callable[[Tensor], Tensor]:
    forward, backward = as_csr(matrix), as_csr(matrix.T)
    as_bags = prefers_bags(forward, matrix.shape[1], width)
    return lambda x: Product.apply(x, forward, backward, as_bags)


@torch.library.custom_op("peer::entry_dots", mutates_args=())
def entry_dots(matrix: list[Tensor], left: Tensor, right: Tensor) -> Tensor:
    """left_i . right_j for each entry (i, j)."""
    pattern = torch.sparse_csr_tensor(*matrix, (len(left), len(right)))
    return torch.sparse.sampled_addmm(pattern, left, right.t(), beta=0).values().clone()


entry_dots.register_fake(lambda matrix, left, right: torch.empty_like(matrix[2]))


@torch.library.custom_op("peer::row_reduce", mutates_args=())
def row_reduce(values: Tensor, offsets: Tensor, how: str) -> Tensor:
    return torch.segment_reduce(values, how, offsets=offsets, unsafe=True)


row_reduce.register_fake(lambda values, offsets, how: values.new_empty(offsets.shape[0] - 1))


class Attention(torch.autograd.Function):
    """One head, with no edges x width tensor. `graph` has a symmetric pattern, each entry's row, and its mirror's place."""

    @staticmethod
    def forward(context: object, z: Tensor, source: Tensor, target: Tensor, graph: list[Tensor], as_bags: bool) -> Tensor:
        offsets, indices, rows, _ = graph
        logits = F.leaky_relu(source.index_select(0, indices) + target.index_select(0, rows), 0.2)
        powers = (logits - row_reduce(logits, offsets, "max").index_select(0, rows)).exp()
        weights = powers / row_reduce(powers, offsets, "sum").index_select(0, rows)
        result = times([offsets, indices, weights], z, as_bags)
        context.save_for_backward(z, logits, weights, result)
        context.graph, context.as_bags = graph, as_bags
        return result

    @staticmethod
    def backward(context: object, upstream: Tensor) -> tuple:
        z, logits, weights, result = context.saved_tensors
        offsets, indices, rows, mirror = context.graph
        upstream = upstream.contiguous()
        centred = weights * (entry_dots([offsets, indices, weights], upstream, z) - (upstream * result).sum(1).index_select(0, rows))
        d_logits = torch.ops.aten.leaky_relu_backward(centred, logits, 0.2, True)
        d_z = times([offsets, indices, weights.index_select(0, mirror)], upstream, context.as_bags)
        return d_z, row_reduce(d_logits.index_select(0, mirror), offsets, "sum"), row_reduce(d_logits, offsets, "sum"), None, None
