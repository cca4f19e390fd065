"""Reads an edge table with pandas and numbers its keys. Prints the seconds and the peak megabytes.

Usage: read_edges.py FILE MODE, where MODE is how the keys are parsed: int32, object or category.
"""

import json
import resource
import sys
import time

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals


def read(path: str, mode: str) -> tuple[np.ndarray, int]:
    """The node numbers of all sources and then all targets, and the count of nodes."""
    frame = pd.read_csv(path, dtype=mode, na_filter=False, engine="c")
    if mode == "category":
        ends = union_categoricals([frame["source"], frame["target"]])
        return ends.codes, len(ends.categories)
    codes, keys = pd.factorize(np.concatenate([frame["source"].to_numpy(), frame["target"].to_numpy()]))
    return codes, len(keys)


start = time.perf_counter()
codes, nodes = read(sys.argv[1], sys.argv[2])
seconds = time.perf_counter() - start
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
print(json.dumps({"seconds": seconds, "megabytes": megabytes, "nodes": nodes, "edges": len(codes) // 2}))
