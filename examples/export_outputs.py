"""Trains a GCN on papers.csv with PyTorch Geometric, and writes its outputs to outputs.csv."""

import pandas as pd
import torch
from torch_geometric.nn import GCN
from torch_geometric.utils import to_undirected

torch.manual_seed(0)
papers = pd.read_csv("papers.csv", index_col="id")
citations = pd.read_csv("citations.csv")
ends = [papers.index.get_indexer(citations[end]).tolist() for end in ("source", "target")]
edge_index = to_undirected(torch.tensor(ends))
features = pd.get_dummies(papers.drop(columns="topic")).astype(float)
x = torch.tensor(((features - features.mean()) / features.std()).fillna(0).values, dtype=torch.float)
topic = pd.Categorical(papers["topic"])
y = torch.tensor(topic.codes, dtype=torch.long)  # -1 where the topic is not known

# Train on a random part of the labelled papers. The others are left for calibration.
train = (y >= 0) & (torch.rand(len(y)) < 0.4)
model = GCN(x.size(1), 16, num_layers=2, out_channels=len(topic.categories), dropout=0.5)
optimizer = torch.optim.Adam(model.parameters(), lr=0.01, weight_decay=5e-4)
for epoch in range(100):
    optimizer.zero_grad()
    torch.nn.functional.cross_entropy(model(x, edge_index)[train], y[train]).backward()
    optimizer.step()

logits = model.eval()(x, edge_index).detach().numpy()
outputs = pd.DataFrame(logits, papers.index, [f"logit_{name}" for name in topic.categories])
outputs["split"] = ["train" if used else "" for used in train]
outputs.join(papers[["topic", "venue"]]).to_csv("outputs.csv", float_format="%.3f")
