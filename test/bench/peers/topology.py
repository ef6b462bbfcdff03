"""Betweenness and attacks with the graph libraries: TOOL JOB FOLDER, which has nodes.csv and lines.csv."""

import heapq
import json
import random
import sys
from pathlib import Path

import igraph
import numpy as np
import pandas as pd

LEVELS = (0.6, 0.8, 0.9)


def read(folder):
    def table(path):
        with path.open(encoding="utf-8-sig") as file:
            marked = file.readline().startswith("#")
        return pd.read_csv(path, engine="pyarrow", header=int(marked))

    ids = pd.Index(table(folder / "nodes.csv")["id"])
    lines = table(next(path for path in (folder / "lines.csv", folder / "edges.csv") if path.exists()))
    if "in_service" in lines:
        lines = lines[lines["in_service"].astype(bool)]
    edges = np.column_stack([ids.get_indexer(lines["from"]), ids.get_indexer(lines["to"])])
    return igraph.Graph(n=len(ids), edges=edges).simplify()


def betweenness(tool, graph):
    """Small pieces go to igraph, since building another graph would cost more than it saves."""
    if tool == "igraph" or graph.vcount() < 200:
        return graph.betweenness(directed=False)
    if tool == "rustworkx":
        import rustworkx

        other = rustworkx.PyGraph()
        other.add_nodes_from(range(graph.vcount()))
        other.add_edges_from_no_data(graph.get_edgelist())
        return list(rustworkx.graph_betweenness_centrality(other, normalized=False).values())
    import networkit

    other = networkit.Graph(graph.vcount())
    for edge in graph.get_edgelist():
        other.addEdge(*edge)
    return [score / 2 for score in networkit.centrality.Betweenness(other).run().scores()]


def cascading(tool, graph):
    """Recomputes only the component that was hit."""
    graph.vs["node"] = range(graph.vcount())
    heap, order = [], []

    def add_pieces(whole):
        for piece in whole.decompose(minelements=2):
            scores, degrees, nodes = betweenness(tool, piece), piece.degree(), piece.vs["node"]
            top = max(scores)
            ties = ((-degrees[i], nodes[i], i) for i, score in enumerate(scores) if score >= top * (1 - 1e-9))
            heapq.heappush(heap, (-round(top, 6), *min(ties), piece))

    add_pieces(graph)
    while heap:
        _, _, node, index, piece = heapq.heappop(heap)
        order.append(node)
        if piece.vcount() > 2:
            piece.delete_vertices(index)
            add_pieces(piece)
    return order + sorted(set(range(graph.vcount())) - set(order))


def removed_for(neighbours, order):
    parent, size = [-1] * len(order), [1] * len(order)
    connectivity = [0]
    for node in reversed(order):
        parent[node], gained = node, 0
        for other in neighbours[node]:
            if parent[other] < 0:
                continue
            while parent[other] != other:
                parent[other] = parent[parent[other]]
                other = parent[other]
            if other != node:
                gained += size[node] * size[other]
                size[node] += size[other]
                parent[other] = node
        connectivity.append(connectivity[-1] + gained)
    loss = 1 - np.array(connectivity[::-1]) / connectivity[-1]
    return {"removedFor": {str(level): int(np.argmax(loss >= level - 1e-12)) for level in LEVELS}}


def main(tool, job, folder):
    graph = read(Path(folder))
    if job == "centrality":
        return {"top": sorted(betweenness(tool, graph), reverse=True)[:10]}
    orders = {"cascading": cascading(tool, graph)}
    if job == "attacks":
        degrees = -np.array(graph.degree())
        orders["degree"] = np.argsort(degrees, kind="stable").tolist()
        orders["betweenness"] = np.lexsort((degrees, -np.round(betweenness(tool, graph), 6))).tolist()
        orders["random"] = random.sample(range(graph.vcount()), graph.vcount())
    neighbours = graph.get_adjlist()
    return {"scenarios": {name: removed_for(neighbours, order) for name, order in orders.items()}}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
