"""Flows in meshed networks that lie in a plane, as real ones nearly do."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from sparse_families.draft import Draft, YamlDraft


def power(random: Generator, size: int) -> Draft:
    """AC optimal power flow in polar form, with a variable for each flow and thermal limits, on a
    synthetic grid. Per unit of 100 MVA and $/h, from a flat start."""
    buses = round(size / 7.7)
    network = _network(random, buses, lines=round(1.3 * buses), spacing=4)
    lines, plants = len(network["tail"]), len(network["site"])
    reactance = random.uniform(0.03, 0.1, lines)
    admittance = 1 / (reactance * (random.uniform(0.1, 0.3, lines) + 1j))
    load = random.uniform(0.1, 0.4, buses)
    draft = YamlDraft(
        "load reactive_load price",
        **network,
        g=admittance.real,
        b=admittance.imag,
        charging=random.uniform(0, 0.02, lines),
        rating=random.uniform(1.2, 2, lines),
        load=load,
        reactive_load=load * random.uniform(0.2, 0.4, buses),
        price=random.uniform(1000, 5000, plants),
        curve=random.uniform(50, 300, plants),
    )
    draft.variable("volts", buses, 1, 0.94, 1.06)
    draft.variable("angle", buses, 0)
    draft.variable("real", plants, 0, 0, random.uniform(1.8, 4, plants))
    draft.variable("reactive", plants, 0, -1, 1)
    draft.variable("p", 2 * lines, 0)
    draft.variable("q", 2 * lines, 0)
    return draft.stating("""
        define:
          lines: len(tail)
          turn[l]: angle[tail[l]] - angle[head[l]]
          c[l]: volts[tail[l]]*volts[head[l]]*cos(turn[l])
          s[l]: volts[tail[l]]*volts[head[l]]*sin(turn[l])
        minimize: sum(price[k]*real[k] + curve[k]*real[k]^2 for k in 1..len(site))
        subject_to:
          - angle[1] == 0
          - p[l] == g[l]*(volts[tail[l]]^2 - c[l]) - b[l]*s[l] for l in 1..lines
          - p[lines + l] == g[l]*(volts[head[l]]^2 - c[l]) + b[l]*s[l] for l in 1..lines
          - q[l] == b[l]*c[l] - (b[l] + charging[l])*volts[tail[l]]^2 - g[l]*s[l]
            for l in 1..lines
          - q[lines + l] == b[l]*c[l] - (b[l] + charging[l])*volts[head[l]]^2 + g[l]*s[l]
            for l in 1..lines
          - thermal: p[e*lines + l]^2 + q[e*lines + l]^2 <= rating[l]^2
              for e in 0..1 for l in 1..lines
          - real_balance: sum(real[k] for k in first_site[i]..last_site[i])
              - sum(p[end[k]] for k in first[i]..last[i]) == load[i] for i in 1..len(load)
          - reactive_balance: sum(reactive[k] for k in first_site[i]..last_site[i])
              - sum(q[end[k]] for k in first[i]..last[i]) == reactive_load[i]
              for i in 1..len(load)
    """)


def gas(random: Generator, size: int) -> Draft:
    """Buy and compress gas for a meshed network at least cost, in bar, kg/s and $/s. The pipes
    follow Weymouth's law, smoothed where the flow turns round."""
    nodes = round(size / 2.3)
    network = _network(random, nodes, lines=round(1.2 * nodes), spacing=10)
    pipes, stations = len(network["tail"]), len(network["site"])
    draft = YamlDraft(
        "demand price",
        **network,
        resistance=random.uniform(0.2, 1, pipes),
        demand=random.uniform(1, 5, nodes),
        price=random.uniform(0.25, 0.35, stations),
    )
    draft.variable("pressure", nodes, 55, 40, 70)
    draft.variable("flow", pipes, 0)
    draft.variable("supply", stations, 30, 0, random.uniform(50, 120, stations))
    return draft.stating("""
        minimize: sum(supply[k]*(price[k] + 0.05*((pressure[site[k]]/40)^0.23 - 1))
          for k in 1..len(site))
        subject_to:
          - pipe: pressure[tail[l]]^2 - pressure[head[l]]^2
              == resistance[l]*flow[l]*sqrt(flow[l]^2 + 1) for l in 1..len(tail)
          - balance: sum(supply[k] for k in first_site[i]..last_site[i])
              - sum(sign[k]*flow[line[k]] for k in first[i]..last[i]) == demand[i]
              for i in 1..len(demand)
    """)


def shipping(random: Generator, size: int) -> Draft:
    """Move lorry loads over two-way roads at least cost. It is linear but for congestion on one
    road in twenty. Whole costs and loads make many ties, and one balance follows from the rest."""
    roads = size // 2
    towns = round(roads / 1.7)
    network = _network(random, towns, lines=roads, spacing=towns)
    # The surpluses are those of some flow within the capacities.
    flow = random.integers(-6, 7, roads)
    ends = np.concatenate([network["tail"], network["head"]]) - 1
    draft = YamlDraft(
        "toll",
        **{key: network[key] for key in ("line", "sign", "first", "last")},
        toll=random.integers(1, 4, roads),
        surplus=np.bincount(ends, np.concatenate([flow, -flow])),
        busy=np.sort(random.permutation(roads)[: roads // 20]) + 1,
    )
    draft.variable("out", roads, 0, 0, 8)
    draft.variable("back", roads, 0, 0, 8)
    return draft.stating("""
        minimize: sum(toll[l]*(out[l] + back[l]) for l in 1..len(toll))
          + sum(0.2*(out[busy[k]] + back[busy[k]])^2 for k in 1..len(busy))
        subject_to:
          - balance: sum(sign[k]*(out[line[k]] - back[line[k]]) for k in first[i]..last[i])
              == surplus[i] for i in 1..len(surplus)
    """)


def _network(random: Generator, nodes: int, lines: int, spacing: int) -> dict[str, NDArray]:
    """A path that winds through a square lattice, with random links between its rows.

    Node i has the entries first[i]..last[i] of `line`, `sign` and `end`, and the sources
    first_site[i]..last_site[i]. A source stands at every `spacing` nodes of the path.
    """
    width = round(nodes**0.5)
    node = np.arange(nodes)
    below = node + 2 * (width - node % width) - 1
    links = random.permutation(node[(below < nodes) & (below > node + 1)])[: lines - nodes + 1]
    tail, head = np.concatenate([node[:-1], links]), np.concatenate([node[1:], below[links]])
    ends = np.concatenate([tail, head])
    order = np.argsort(ends, kind="stable")
    sites = np.minimum(node[::spacing] + spacing // 2, nodes - 1)
    return {
        "tail": tail + 1,
        "head": head + 1,
        "end": order + 1,
        "line": order % lines + 1,
        "sign": np.where(order < lines, 1, -1),
        "first": np.searchsorted(ends[order], node) + 1,
        "last": np.searchsorted(ends[order], node, side="right"),
        "site": sites + 1,
        "first_site": np.searchsorted(sites, node) + 1,
        "last_site": np.searchsorted(sites, node, side="right"),
    }
