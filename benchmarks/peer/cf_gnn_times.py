"""Times TorchCP's CFGNNTrainer, and prints the seconds of each mode as JSON.

    python cf_gnn_times.py PROBLEM.json THREADS EPOCHS WARM_UP_EPOCHS REPEATS
"""

import json
import os
import statistics
import sys
import time
import warnings

os.environ["TQDM_DISABLE"] = "1"
warnings.filterwarnings("ignore")

import peer_torchcp  # noqa: E402, F401
import torch  # noqa: E402
from torch import Tensor, nn  # noqa: E402
from torch_geometric.data import Data  # noqa: E402
from torch_geometric.utils import to_torch_csr_tensor  # noqa: E402
from torchcp.graph.trainer import CFGNNTrainer  # noqa: E402

# TorchCP turns its size loss on at this epoch, however many there are.
SIZE_LOSS_FROM = 1000


class Given(nn.Module):
    """A base model whose features are its logits, so that running it in every epoch costs nothing."""

    def forward(self, x: Tensor, edge_index: Tensor) -> Tensor:
        return x


def seconds(problem: dict, as_csr: bool, epochs: int, warm_up: int) -> float:
    class Trainer(CFGNNTrainer):
        def _train_each_epoch(self, epoch: int) -> None:
            super()._train_each_epoch(epoch + SIZE_LOSS_FROM - warm_up)

    labels = torch.tensor(problem["labels"])
    edges = torch.tensor(problem["edges"])
    data = Data(
        x=torch.tensor(problem["probabilities"]).reshape(len(labels), -1).clamp(min=1e-12).log(),
        edge_index=to_torch_csr_tensor(edges, size=len(labels)) if as_csr else edges,
        y=labels,
        train_idx=torch.tensor(problem["train"]),
        val_idx=torch.tensor(problem["validation"]),
        calib_train_idx=torch.tensor(problem["withheld"]),
    )
    settings = {"lr": 0.005, "weight_decay": 5e-4, "fused": True}
    start = time.perf_counter()
    Trainer(Given(), data, 64, 2, problem["alpha"], optimizer_params=settings, device="cpu").train(epochs)
    return time.perf_counter() - start


def main() -> None:
    with open(sys.argv[1]) as file:
        problem = json.load(file)
    threads, epochs, warm_up, repeats = map(int, sys.argv[2:])
    torch.set_num_threads(threads)
    torch.manual_seed(0)
    modes = {"edgeIndex": False, "csr": True}
    times = {name: [seconds(problem, as_csr, epochs, warm_up) for _ in range(repeats)] for name, as_csr in modes.items()}
    print(json.dumps({name: statistics.median(runs) for name, runs in times.items()}))


if __name__ == "__main__":
    main()
