"""Reads an edge table with pandas and numbers its keys. Prints the seconds and the peak megabytes.

Usage: read_edges.py FILE ENGINE DTYPE, as read_csv takes them. It runs on one thread, as Graphsure does.
"""

import json
import resource
import sys
import time

import pandas as pd
import pyarrow

pyarrow.set_cpu_count(1)
pyarrow.set_io_thread_count(1)


def read(path: str, engine: str, dtype: str):
    """The node numbers of all sources and then all targets, and the count of nodes."""
    no_missing = {"na_filter": False} if engine == "c" else {"keep_default_na": False}
    frame = pd.read_csv(path, dtype=dtype, engine=engine, **no_missing)
    codes, keys = pd.factorize(pd.concat([frame["source"], frame["target"]], ignore_index=True))
    return codes, len(keys)


start = time.perf_counter()
codes, nodes = read(*sys.argv[1:])
seconds = time.perf_counter() - start
megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
print(json.dumps({"seconds": seconds, "megabytes": megabytes, "nodes": nodes, "edges": len(codes) // 2}))
