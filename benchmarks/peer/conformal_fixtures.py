"""Writes TorchCP's and MAPIE's scores, thresholds, sets and intervals for one small problem.

    python benchmarks/peer/conformal_fixtures.py > packages/conformal/test/fixtures/peers.json

It keeps to where the peers follow the definitions: no node is isolated, (n + 1)(1 - alpha) is not near a whole
number, SNAPS is given its features, and every class of a row gets the same random number.
"""

import json
import warnings
from unittest.mock import patch

import mapie
import numpy as np
import torch
from mapie.classification import SplitConformalClassifier
from mapie.regression import ConformalizedQuantileRegressor, SplitConformalRegressor
from peer_torchcp import torchcp
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from torch import Tensor
from torch_geometric.data import Data
from torch_geometric.utils import to_undirected
from torchcp.classification.predictor import ClassConditionalPredictor, SplitPredictor
from torchcp.classification.score import APS, LAC, RAPS, SAPS
from torchcp.graph.predictor import NAPSPredictor
from torchcp.graph.score import DAPS, SNAPS
from torchcp.regression.score import ABS, CQR
from torchcp.utils.common import calculate_conformal_value

torch.manual_seed(0)
torch.set_default_dtype(torch.float64)
warnings.simplefilter("ignore")

# The first CALIBRATION nodes calibrate.
NODES, CALIBRATION, CLASSES, ALPHA = 60, 42, 4, 0.2
# No sum of weights is exactly this share of a total, where TorchCP's root finder may stop anywhere between two scores.
NAPS_ALPHA = 0.213
LOGITS = 1.5 * torch.randn(NODES, CLASSES)
PROBABILITIES = LOGITS.softmax(1)
LABELS = torch.multinomial(PROBABILITIES, 1)[:, 0]
UNIFORMS = torch.rand(NODES).round(decimals=4)
FEATURES = torch.rand(NODES, 5).round(decimals=2)
RING = {(node, node + 1) for node in range(NODES - 1)}
EDGES = torch.tensor(sorted(RING | {(a, b) for a, b in torch.randint(NODES, (110, 2)).tolist() if a < b})).T
WEIGHTS = torch.randint(1, 9, (EDGES.shape[1],)) / 4
VALUES = torch.randn(NODES).round(decimals=3)
# Value, lower and upper quantile.
QUANTILES = torch.stack([VALUES, VALUES - 0.3 - torch.rand(NODES), VALUES + 0.3 + torch.rand(NODES)], 1).round(decimals=3)
TRUTHS = (VALUES + torch.randn(NODES)).round(decimals=3)

BOTH_WAYS, BOTH_WEIGHTS = to_undirected(EDGES, WEIGHTS)
GRAPH = Data(x=FEATURES, y=LABELS, edge_index=BOTH_WAYS, edge_weight=BOTH_WEIGHTS, test_mask=torch.ones(NODES).bool())
KNOWN, NEW = slice(CALIBRATION), slice(CALIBRATION, None)


def listed(values: Tensor | np.ndarray) -> list[float | str]:
    return [round(value, 10) if np.isfinite(value) else "Infinity" for value in values.flatten().tolist()]


def record_score(score) -> dict:
    # TorchCP subtracts its random share, so its number is 1 - u.
    with patch("torch.rand", lambda shape, **_: (1 - UNIFORMS)[:, None].expand(shape)):
        scores = score(LOGITS)
    threshold = calculate_conformal_value(scores[torch.arange(NODES), LABELS][KNOWN], ALPHA)
    return {"scores": listed(scores), "threshold": listed(threshold)[0]}


def record_naps(scheme: str) -> list[float | str]:
    with patch("torchcp.graph.predictor.naps.NeighborLoader"):
        predictor = NAPSPredictor(GRAPH, APS(randomized=False), cutoff=1, k=2, scheme=scheme)

    def threshold(node: int) -> float:
        try:
            return 1 - predictor.calculate_threshold_for_node(node, LOGITS, LABELS, NAPS_ALPHA)[node]
        except ValueError:  # Too little weight is near: the threshold is infinite.
            return np.inf

    return listed(np.array([threshold(node) for node in range(NODES)]))


def record_sets(kind) -> dict:
    predictor = kind(LAC())
    predictor.calculate_threshold(LOGITS[KNOWN], LABELS[KNOWN], ALPHA)
    return {"thresholds": listed(predictor.q_hat), "sets": listed(predictor.predict_with_logits(LOGITS[NEW]).int())}


def record_intervals(score, predictions: Tensor) -> dict:
    threshold = calculate_conformal_value(score(predictions[KNOWN], TRUTHS[KNOWN]), ALPHA)
    return {"thresholds": listed(threshold), "intervals": listed(score.generate_intervals(predictions[NEW], threshold))}


class GivenClasses(ClassifierMixin, BaseEstimator):
    """Its input is its probabilities."""

    def fit(self, *_):
        self.classes_, self.n_features_in_ = np.arange(CLASSES), CLASSES
        return self

    def predict_proba(self, X):
        return X

    def predict(self, X):
        return X.argmax(1)


class GivenColumn(RegressorMixin, BaseEstimator):
    def __init__(self, column: int):
        self.column = column

    def fit(self, *_):
        self.n_features_in_, self.fitted_ = 3, True
        return self

    def predict(self, X):
        return X[:, self.column]


def record_mapie() -> dict:
    probabilities, quantiles, truths = PROBABILITIES.numpy(), QUANTILES.numpy(), TRUTHS.numpy()
    value, lower, upper = (GivenColumn(column).fit() for column in range(3))
    lac = SplitConformalClassifier(GivenClasses().fit(), 1 - ALPHA, "lac")
    lac.conformalize(probabilities[KNOWN], LABELS[KNOWN].numpy())
    absolute = SplitConformalRegressor(value, 1 - ALPHA).conformalize(quantiles[KNOWN], truths[KNOWN])
    cqr = ConformalizedQuantileRegressor([lower, upper, value], 1 - ALPHA, prefit=True)
    cqr.conformalize(quantiles[KNOWN], truths[KNOWN])
    return {
        "lac": {"sets": listed(lac.predict_set(probabilities[NEW])[1].astype(int))},
        "absolute": {"intervals": listed(absolute.predict_interval(quantiles[NEW])[1])},
        "cqr": {"intervals": listed(cqr.predict_interval(quantiles[NEW], symmetric_correction=True)[1])},
    }


scores = {
    "lac": LAC(),
    "aps": APS(),
    "plain aps": APS(randomized=False),
    "raps": RAPS(penalty=0.05, kreg=2),
    "saps": SAPS(weight=0.15),
    "daps": DAPS(GRAPH, APS(), neigh_coef=0.4),
    "snaps": SNAPS(GRAPH, APS(), xi=0.2, mu=0.5, features=FEATURES, k=6),
}
fixtures = {
    "madeWith": f"torchcp {torchcp.__version__}, mapie {mapie.__version__}",
    "alpha": ALPHA,
    "calibration": CALIBRATION,
    "edges": EDGES.T.tolist(),
    "weights": listed(WEIGHTS),
    "features": FEATURES.tolist(),
    "probabilities": [listed(row) for row in PROBABILITIES],
    "labels": LABELS.tolist(),
    "uniforms": listed(UNIFORMS),
    "quantiles": QUANTILES.tolist(),
    "truths": listed(TRUTHS),
    "scores": {name: record_score(score) for name, score in scores.items()},
    "naps": {
        "alpha": NAPS_ALPHA,
        "none": record_naps("unif"),
        "inverse": record_naps("linear"),
        "halving": record_naps("geom"),
    },
    "torchcp": {
        "lac": record_sets(SplitPredictor),
        "class-conditional": record_sets(ClassConditionalPredictor),
        "absolute": record_intervals(ABS(), QUANTILES[:, :1]),
        "cqr": record_intervals(CQR(), QUANTILES[:, 1:]),
    },
    "mapie": record_mapie(),
}
print(json.dumps(fixtures, separators=(",", ":")))
