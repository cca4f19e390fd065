"""One form of a case as a contestant: see ../../speed/contestant.ts.

    python serve.py FOLDER edgeIndex|csr|byHand|compiled THREADS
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
    times: list[float] = []
    while sum(times) < milliseconds:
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

    def turn(work: Callable[[], object], milliseconds: float = case.milliseconds) -> float:
        model.train(work is epoch)
        return median_time(work, milliseconds)

    answers: dict[str, Callable[[], object]] = {
        "epoch": lambda: turn(epoch),
        "inference": lambda: turn(inference),
        "megabytes": lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "versions": lambda: ", ".join(f"{name} {importlib.metadata.version(name)}" for name in ("torch", "torch-geometric")),
    }
    turn(inference, 100)
    print(turn(epoch, 300), flush=True)
    for request in sys.stdin:
        print(json.dumps(answers[request.strip()]()), flush=True)


main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
