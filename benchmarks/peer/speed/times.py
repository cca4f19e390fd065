"""Prints, as JSON, the median milliseconds of a training epoch and of inference in one form, and the peak megabytes.

    python times.py FOLDER edgeIndex|csr|byHand|compiled THREADS
"""

import importlib
import importlib.metadata
import json
import resource
import statistics
import sys
import time
import warnings
from collections.abc import Callable

import torch
import torch.nn.functional as F
from inputs import Inputs

warnings.filterwarnings("ignore")
FORMS = {"edgeIndex": ("library", False), "csr": ("library", True), "byHand": ("by_hand", False), "compiled": ("by_hand", True)}


def median_time(work: Callable[[], object], milliseconds: float) -> float:
    """The first run, which may compile, is left out. A form that takes seconds is not the fastest, and runs once more."""
    work()
    times: list[float] = []
    while sum(times) < milliseconds or (len(times) < 3 and times[-1] < 2 * milliseconds):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def main(folder: str, form: str, threads: int) -> None:
    torch.manual_seed(0)
    torch.set_num_threads(threads)
    torch.set_flush_denormal(True)
    inputs, (module, variant) = Inputs(folder), FORMS[form]
    case, model = inputs.case, importlib.import_module(module).build(inputs, variant)
    optimiser = torch.optim.Adam(model.parameters(), lr=case.lr, weight_decay=case.weightDecay, fused=True)
    loss = F.binary_cross_entropy_with_logits if case.task == "multilabel" else F.cross_entropy

    def update(outputs: torch.Tensor, labels: torch.Tensor) -> None:
        optimiser.zero_grad()
        loss(outputs, labels).backward()
        optimiser.step()

    def epoch() -> None:
        if case.level == "node":
            return update(model().index_select(0, inputs.rows), inputs.labels)
        order = torch.randperm(len(inputs.rows))
        for batch, labels in zip(model.batches(inputs.rows[order], case.batchSize), inputs.labels[order].split(case.batchSize)):
            update(model(batch), labels)

    @torch.no_grad()
    def inference() -> object:
        if case.level == "node":
            return model()
        graphs = len(inputs.starts) - 1
        # Batches of Graphsure's size: 8,192 nodes.
        return [model(batch) for batch in model.batches(torch.arange(graphs), -(-8192 * graphs // inputs.nodes))]

    times = {"epoch": median_time(epoch, case.milliseconds)}
    model.eval()
    times["inference"] = median_time(inference, case.milliseconds / 3)
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in ("torch", "torch-geometric"))
    print(json.dumps({**times, "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, "versions": versions}))


main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
