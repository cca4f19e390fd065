"""Calibrates on the first half of some probabilities and predicts the second, with TorchCP and with MAPIE.

Usage: million.py FOLDER SCORE CLASSES ALPHA THREADS REPEATS, where FOLDER holds probabilities.f32 and labels.i32.
Each gets its inputs in memory, in float32 and in float64, and its fastest run counts.
"""

import json
import os
import sys
import time

folder, score, classes, alpha, threads, repeats = sys.argv[1:]
classes, alpha = int(classes), float(alpha)
os.environ["OMP_NUM_THREADS"] = threads

import numpy as np
import torch
from mapie.classification import SplitConformalClassifier
from peer_torchcp import torchcp as _  # noqa: F401
from sklearn.base import BaseEstimator, ClassifierMixin
from torchcp.classification.predictor import SplitPredictor
from torchcp.classification.score import APS, LAC

torch.set_num_threads(int(threads))
probabilities = np.fromfile(f"{folder}/probabilities.f32", np.float32).reshape(-1, classes)
labels = np.fromfile(f"{folder}/labels.i32", np.int32).astype(np.int64)
half = len(labels) // 2


class Given(ClassifierMixin, BaseEstimator):
    """A fitted model whose inputs are its probabilities. Its point predictions, which sets do not need, are free."""

    def fit(self, x=None, y=None):
        self.classes_, self.n_features_in_ = np.arange(classes), classes
        return self

    def predict_proba(self, x):
        return x

    def predict(self, x):
        return np.zeros(len(x), np.int64)


@torch.inference_mode()
def torchcp(given: np.ndarray) -> np.ndarray:
    predictor = SplitPredictor(LAC("identity") if score == "lac" else APS("identity", randomized=True))
    predictor.calculate_threshold(torch.from_numpy(given[:half]), torch.from_numpy(labels[:half]), alpha)
    return predictor.predict_with_logits(torch.from_numpy(given[half:])).numpy()


def mapie(given: np.ndarray) -> np.ndarray:
    predictor = SplitConformalClassifier(Given().fit(), 1 - alpha, score, prefit=True, random_state=0)
    predictor.conformalize(given[:half], labels[:half])
    return predictor.predict_set(given[half:], {"include_last_label": "randomized"})[1][:, :, 0]


result = {}
for run in (torchcp, mapie):
    times = []
    for given in (probabilities, probabilities.astype(np.float64)):
        for _ in range(int(repeats)):
            start = time.perf_counter()
            sets = run(given)
            times.append(1000 * (time.perf_counter() - start))
    result[f"{run.__name__}Ms"] = min(times)
    result[f"{run.__name__}Size"] = float(sets.sum(axis=1).mean())
print(json.dumps(result))
