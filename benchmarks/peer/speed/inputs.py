"""The encoded inputs that Graphsure wrote for a case."""

import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import torch
from torch import Tensor


class Inputs:
    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)
        self.case = SimpleNamespace(**json.loads((self.folder / "case.json").read_text()))
        self.starts, self.rows = self.array("starts.int32").long(), self.array("rows.int32").long()
        self.nodes = int(self.starts[-1])
        labels = self.array("labels.float64")
        self.labels = labels.float().view(len(self.rows), -1) if self.case.task == "multilabel" else labels.long()

    def array(self, name: str) -> Tensor:
        return torch.from_numpy(np.fromfile(self.folder / name, dtype=name.split(".")[1]))

    def adjacency(self) -> Tensor:
        parts = (self.array(name) for name in ("offsets.int32", "indices.int32", "weights.float32"))
        return torch.sparse_csr_tensor(*parts, (self.nodes, self.nodes))

    def features(self) -> Tensor:
        """In CSR where Graphsure keeps them so."""
        values, shape = self.array("features.float32"), (self.nodes, self.case.inputs)
        if not (self.folder / "feature-offsets.int32").exists():
            return values.view(shape)
        return torch.sparse_csr_tensor(self.array("feature-offsets.int32"), self.array("feature-indices.int32"), values, shape)
