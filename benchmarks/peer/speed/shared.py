"""Graphsure's networks, apart from how messages are passed."""

from collections.abc import Callable
from types import SimpleNamespace

import torch
from torch import Tensor, nn

Dropout = Callable[[Tensor, float, bool], Tensor]


class SasWeights(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.rotation, self.triangle = (nn.Parameter((2 * torch.rand(width, width) - 1) / width**0.5) for _ in range(2))
        self.dominance, self.offset = (nn.Parameter(torch.zeros(width)) for _ in range(2))

    def forward(self) -> tuple[Tensor, Tensor]:
        mirrored = self.triangle.triu(1) + self.triangle.triu(1).t()
        symmetric = mirrored + torch.diag(self.dominance * mirrored.abs().sum(1) + self.offset)
        return self.rotation - self.rotation.t(), symmetric


def sas_step(state: Tensor, spread: Tensor, antisymmetric: Tensor, symmetric: Tensor) -> Tensor:
    inner = torch.addmm((state @ antisymmetric).relu_(), spread, symmetric, beta=-1)
    return torch.add(state, inner.tanh_().relu(), alpha=0.5)


class Gin(nn.Module):
    """An encoder, residual layers with batch norm, and a hidden layer over each graph's mean and log size."""

    def __init__(self, case: SimpleNamespace, dropout: Dropout) -> None:
        super().__init__()
        width = case.width
        self.encoder, self.head = nn.Linear(case.inputs, width), nn.Linear(width, case.outputs)
        self.mlps = nn.ModuleList(
            nn.Sequential(nn.Linear(width, width), nn.ReLU(inplace=True), nn.Linear(width, width)) for _ in range(case.depth)
        )
        self.norms = nn.ModuleList(nn.BatchNorm1d(width) for _ in range(case.depth))
        self.readout = nn.Linear(width + 1, width)
        self.rate, self.dropout = case.dropout, dropout

    def embed(self, x: Tensor, convolve: Callable[[int, Tensor], Tensor]) -> Tensor:
        state = self.dropout(self.encoder(x), self.rate, self.training)
        for at, norm in enumerate(self.norms):
            state = state + self.dropout(norm(convolve(at, state)).relu_(), self.rate, self.training)
        return state

    def top(self, means: Tensor, sizes: Tensor) -> Tensor:
        return self.head(self.readout(torch.cat([means, sizes.float().log()[:, None]], 1)).relu_())
