"""TorchCP, importable without the libraries that only its language-model part needs.

    pip install --no-deps torchcp && pip install --no-build-isolation torchsort
    from peer_torchcp import torchcp

torchsort builds for CUDA whenever it finds nvcc: with a CPU build of PyTorch, keep nvcc off the PATH.
"""

import sys
import types

sys.modules["torchcp.llm"] = types.ModuleType("torchcp.llm")

import torchcp  # noqa: E402

__all__ = ["torchcp"]
