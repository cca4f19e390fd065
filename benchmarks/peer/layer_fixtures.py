"""Writes PyTorch Geometric's outputs and gradients for small backbones, under Graphsure's names for the weights.

    python benchmarks/peer/layer_fixtures.py > packages/gnn/test/fixtures/pytorch-geometric.json
"""

import json
from collections.abc import Callable

import torch
import torch.nn.functional as F
import torch_geometric
from torch import Tensor, nn
from torch_geometric.nn import APPNP, GATConv, GCNConv, GINConv, SAGEConv, SGConv
from torch_geometric.nn.aggr import DegreeScalerAggregation
from torch_geometric.nn.conv.gcn_conv import gcn_norm
from torch_geometric.utils import remove_self_loops, to_dense_adj

torch.manual_seed(0)
torch.set_default_dtype(torch.float64)

NODES, INPUTS, WIDTH, DEPTH, HEADS = 7, 5, 6, 2, 2
# Directed, with a loop on node 2, a pair linked both ways, and node 6 alone.
EDGES = torch.tensor([[0, 1, 1, 2, 2, 3, 4, 5, 5, 0], [1, 0, 2, 2, 3, 4, 5, 0, 3, 3]])
EDGE_WEIGHTS = (torch.rand(EDGES.shape[1]) + 0.5).round(decimals=3)
FEATURES = (torch.randn(NODES, INPUTS) * (torch.rand(NODES, INPUTS) > 0.3)).round(decimals=3)
UPSTREAM = torch.randn(NODES, WIDTH).round(decimals=3)
CLASSES = torch.tensor([0, 2, -1, 1, 1, -1, 0])

# A parameter, and the view of it that has Graphsure's layout.
Named = dict[str, tuple[Tensor, Callable[[Tensor], Tensor]]]
Forward = Callable[[Tensor], Tensor]


def listed(tensor: Tensor) -> list[float]:
    return [float(f"{value:.8g}") for value in tensor.flatten().tolist()]


def name_linear(named: Named, name: str, layer: nn.Module) -> None:
    named[f"{name}.weight"] = (layer.weight, torch.t)
    if layer.bias is not None:
        named[f"{name}.bias"] = (layer.bias, torch.clone)


def pna(named: Named, name: str, inputs: int) -> Forward:
    """PNAConv's aggregators and scalers, on messages that are linear in the neighbour. The typical degree is 2."""
    scalers = ["identity", "amplification", "attenuation"]
    aggregate = DegreeScalerAggregation(["mean", "min", "max", "std"], scalers, deg=torch.tensor([0, 0, 1]))
    rows = dict(own=inputs, message=inputs, plain=4 * WIDTH, amplified=4 * WIDTH, attenuated=4 * WIDTH)
    weights = [nn.Parameter(torch.empty(count, WIDTH)) for count in rows.values()] + [nn.Parameter(torch.empty(WIDTH))]
    named.update({f"{name}.{role}": (weight, torch.clone) for role, weight in zip([*rows, "bias"], weights)})
    own, message, *scaled, bias = weights
    return lambda x: x @ own + aggregate((x @ message)[EDGES[0]], EDGES[1], dim_size=NODES) @ torch.cat(scaled) + bias


def convolution(kind: str, named: Named, name: str, inputs: int) -> Forward:
    if kind == "pna":
        return pna(named, name, inputs)
    if kind == "gcn":
        gcn = GCNConv(inputs, WIDTH)
        name_linear(named, name, gcn.lin)
        named[f"{name}.bias"] = (gcn.bias, torch.clone)
        return lambda x: gcn(x, EDGES, EDGE_WEIGHTS)
    if kind == "sage":
        layer = SAGEConv(inputs, WIDTH)
        named[f"{name}.own"] = (layer.lin_r.weight, torch.t)
        named[f"{name}.neighbours"] = (layer.lin_l.weight, torch.t)
        named[f"{name}.bias"] = (layer.lin_l.bias, torch.clone)
    elif kind == "gat":
        layer = GATConv(inputs, WIDTH // HEADS, heads=HEADS)
        name_linear(named, name, layer.lin)
        named[f"{name}.source"] = (layer.att_src, torch.squeeze)
        named[f"{name}.target"] = (layer.att_dst, torch.squeeze)
        named[f"{name}.bias"] = (layer.bias, torch.clone)
    else:
        layer = GINConv(nn.Sequential(nn.Linear(inputs, WIDTH), nn.ReLU(), nn.Linear(WIDTH, WIDTH)))
        name_linear(named, f"{name}.inner", layer.nn[0])
        name_linear(named, f"{name}.outer", layer.nn[2])
    return lambda x: layer(x, EDGES)


def normalisation(kind: str, named: Named, name: str) -> nn.Module:
    if kind == "none":
        return nn.Identity()
    norm = nn.LayerNorm(WIDTH) if kind == "layer" else nn.BatchNorm1d(WIDTH)
    named[f"{name}.gain"] = (norm.weight, torch.clone)
    named[f"{name}.bias"] = (norm.bias, torch.clone)
    if kind == "batch":
        named[f"{name}.mean"] = (norm.running_mean, torch.clone)
        named[f"{name}.variance"] = (norm.running_var, torch.clone)
    return norm


def stack(kind: str, named: Named, residual: bool, norm: str) -> Forward:
    encoder = nn.Linear(INPUTS, WIDTH) if residual else nn.Identity()
    if residual:
        name_linear(named, "encoder", encoder)
    layers = [convolution(kind, named, f"layers.{at}", WIDTH if at or residual else INPUTS) for at in range(DEPTH)]
    norms = [normalisation(norm, named, f"norms.{at}") for at in range(DEPTH)]

    def forward(x: Tensor) -> Tensor:
        state = encoder(x)
        for layer, layer_norm in zip(layers, norms):
            update = layer_norm(layer(state)).relu()
            state = state + update if residual else update
        return state

    return forward


def sgc(named: Named) -> Forward:
    layer = SGConv(INPUTS, WIDTH, K=DEPTH, bias=False)
    name_linear(named, "encoder", layer.lin)
    return lambda x: layer(x, EDGES, EDGE_WEIGHTS)


def appnp(named: Named) -> Forward:
    encoder = nn.Linear(INPUTS, WIDTH)
    name_linear(named, "encoder", encoder)
    return lambda x: APPNP(K=DEPTH, alpha=0.1)(encoder(x).relu(), EDGES, EDGE_WEIGHTS)


def sas(named: Named) -> Forward:
    """PyTorch Geometric has no such layer, so this is the equation with its normalised adjacency."""
    encoder = nn.Linear(INPUTS, WIDTH)
    name_linear(named, "encoder", encoder)
    rotation, triangle = (nn.Parameter(torch.empty(WIDTH, WIDTH)) for _ in range(2))
    dominance, offset = (nn.Parameter(torch.empty(WIDTH)) for _ in range(2))
    for name, parameter in dict(rotation=rotation, triangle=triangle, dominance=dominance, offset=offset).items():
        named[f"step.{name}"] = (parameter, torch.clone)
    edges, weights = gcn_norm(*remove_self_loops(EDGES, EDGE_WEIGHTS), NODES, add_self_loops=False)
    adjacency = to_dense_adj(edges, edge_attr=weights, max_num_nodes=NODES)[0].t()

    def forward(x: Tensor) -> Tensor:
        mirrored = triangle.triu(1) + triangle.triu(1).t()
        symmetric = mirrored + torch.diag(dominance * mirrored.abs().sum(1) + offset)
        state = encoder(x).relu()
        for _ in range(DEPTH):
            inner = adjacency @ state @ symmetric - (state @ (rotation - rotation.t())).relu()
            state = state + 0.5 * inner.tanh().relu()
        return state

    return forward


def trainable(named: Named) -> list[Tensor]:
    return [parameter for parameter, _ in named.values() if parameter.requires_grad]


def randomised_weights(named: Named) -> dict[str, dict]:
    for parameter in trainable(named):
        parameter.data = (0.5 * torch.randn_like(parameter)).round(decimals=3)
    return {name: {"shape": list(view(p).shape), "values": listed(view(p))} for name, (p, view) in named.items()}


def record(model: str, options: dict, make: Callable[[Named], Forward]) -> dict:
    named: Named = {}
    forward = make(named)
    weights = randomised_weights(named)
    x = FEATURES.clone().requires_grad_()
    output = forward(x)
    output.backward(UPSTREAM)
    return {
        "model": model,
        "options": {"depth": DEPTH, "width": WIDTH, **options},
        "weighted": model not in ("sage", "gat", "gin", "pna"),
        "weights": weights,
        "output": listed(output),
        "featureGradient": listed(x.grad),
        "gradients": {name: listed(view(p.grad)) for name, (p, view) in named.items() if p.requires_grad},
        "stateAfter": {name: listed(p) for name, (p, _) in named.items() if not p.requires_grad},
    }


def record_training() -> dict:
    named: Named = {}
    forward = stack("gcn", named, False, "none")
    head = nn.Linear(WIDTH, 3)
    name_linear(named, "head", head)
    weights = randomised_weights(named)
    optimiser = torch.optim.Adam(trainable(named), lr=0.02, weight_decay=0.01)
    losses = []
    for _ in range(20):
        optimiser.zero_grad()
        loss = F.cross_entropy(head(forward(FEATURES)), CLASSES, ignore_index=-1)
        loss.backward()
        optimiser.step()
        losses.append(loss.item())
    return {"weights": weights, "classes": CLASSES.tolist(), "lr": 0.02, "weightDecay": 0.01, "losses": losses}


cases = [
    record(
        kind,
        {"residual": residual, "norm": norm, **({"heads": HEADS} if kind == "gat" else {})},
        lambda named: stack(kind, named, residual, norm),
    )
    for kind in ("gcn", "sage", "gat", "gin")
    for residual, norm in ((False, "none"), (True, "layer"), (False, "batch"))
] + [record(make.__name__, {}, make) for make in (sgc, appnp, sas)]
cases.append(record("pna", {"norm": "layer", "typicalDegree": 2}, lambda named: stack("pna", named, False, "layer")))

graph = {"nodes": NODES, "sources": EDGES[0].tolist(), "targets": EDGES[1].tolist(), "weights": listed(EDGE_WEIGHTS)}
fixtures = {
    "madeWith": f"torch {torch.__version__}, torch-geometric {torch_geometric.__version__}",
    "graph": graph,
    "features": listed(FEATURES),
    "upstream": listed(UPSTREAM),
    "cases": cases,
    "training": record_training(),
}
print(json.dumps(fixtures, separators=(",", ":")))
