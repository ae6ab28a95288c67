"""Optimal control by collocation. A larger problem is a finer mesh over the same time."""

import numpy as np
from numpy.random import Generator

from sparse_families.draft import Draft, YamlDraft


def rocket(random: Generator, size: int) -> Draft:
    """Goddard's sounding rocket, in m, s, kg, N and Pa: the greatest height at a free final time,
    with a limit on the dynamic pressure. Trapezoidal rule."""
    nodes = size // 4
    draft = YamlDraft("exhaust drag", nodes=nodes, exhaust=2200, drag=random.uniform(0.07, 0.09))
    draft.variable("height", nodes, np.linspace(0, 1e4, nodes), 0)
    draft.variable("speed", nodes, 100, 0)
    draft.variable("mass", nodes, np.linspace(500, 250, nodes), 250, 500)
    draft.variable("thrust", nodes, 7500, 0, 15000)
    draft.variable("duration", None, 100, 10, 400)
    return draft.stating("""
        define:
          h: duration/(nodes - 1)
          pressure[i]: 0.6125*exp(-height[i]/8500)*speed[i]^2
          acceleration[i]: (thrust[i] - drag*pressure[i])/mass[i]
            - 9.81*(6371000/(6371000 + height[i]))^2
        maximize: height[nodes]
        subject_to:
          - height[1] == 0
          - speed[1] == 0
          - mass[1] == 500
          - climb: height[i] == height[i - 1] + h*(speed[i - 1] + speed[i])/2 for i in 2..nodes
          - push: speed[i] == speed[i - 1] + h*(acceleration[i - 1] + acceleration[i])/2
              for i in 2..nodes
          - burn: mass[i] == mass[i - 1] - h*(thrust[i - 1] + thrust[i])/(2*exhaust)
              for i in 2..nodes
          - load: pressure[i] <= 35000 for i in 1..nodes
    """)


def vehicle(random: Generator, size: int) -> Draft:
    """A car swerves round three obstacles on 150 m of road in 12 s, as gently as it can and within
    its tyres' grip. A kinematic bicycle in SI units, by the trapezoidal rule. It starts as straight
    lines between waypoints."""
    nodes = size // 6
    draft = YamlDraft(
        "along across entry",
        nodes=nodes,
        h=12 / (nodes - 1),
        wheelbase=2.7,
        entry=10,
        along=np.array([35, 75, 115]) + random.uniform(-4, 4, 3),
        across=np.array([1, -1, 1]) * random.uniform(0.8, 1.2, 3),
    )
    east = np.linspace(0, 150, nodes)
    north = np.interp(east, [0, 35, 75, 115, 150], [0, -2, 2, -2, 0])
    draft.variable("east", nodes, east)
    draft.variable("north", nodes, north, -3.5, 3.5)
    draft.variable("heading", nodes, np.arctan(np.gradient(north, east)))
    draft.variable("speed", nodes, 12.5, 0, 14)
    draft.variable("throttle", nodes, 0, -4, 2)
    draft.variable("steer", nodes, 0, -0.5, 0.5)
    return draft.stating("""
        define:
          eastward[i]: speed[i]*cos(heading[i])
          northward[i]: speed[i]*sin(heading[i])
          yaw[i]: speed[i]*tan(steer[i])/wheelbase
          felt[i]: throttle[i]^2 + (speed[i]*yaw[i])^2
        minimize: h*sum(felt[i - 1] + felt[i] for i in 2..nodes)/2
        subject_to:
          - east[1] == 0
          - north[1] == 0
          - heading[1] == 0
          - speed[1] == entry
          - east[nodes] == 150
          - north[nodes] == 0
          - heading[nodes] == 0
          - east[i] == east[i - 1] + h*(eastward[i - 1] + eastward[i])/2 for i in 2..nodes
          - north[i] == north[i - 1] + h*(northward[i - 1] + northward[i])/2 for i in 2..nodes
          - heading[i] == heading[i - 1] + h*(yaw[i - 1] + yaw[i])/2 for i in 2..nodes
          - speed[i] == speed[i - 1] + h*(throttle[i - 1] + throttle[i])/2 for i in 2..nodes
          - grip: felt[i] <= 2.5^2 for i in 1..nodes
          - clear: ((east[i] - along[k])/8)^2 + ((north[i] - across[k])/2.2)^2 >= 1
              for i in 1..nodes for k in 1..3
    """)


def reactor(random: Generator, size: int) -> Draft:
    """Move an exothermic stirred tank to its unstable steady state without overheating it, in
    mol/l, K and minutes. Radau collocation at three points of each element."""
    elements = size // 7
    points = np.array([0, (4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])
    powers = np.vander(points, increasing=True)
    slopes = (powers[1:, :-1] * [1, 2, 3]) @ np.linalg.inv(powers)[1:]
    draft = YamlDraft(
        "feed transfer",
        elements=elements,
        h=4 / elements,
        feed=1,
        transfer=2.09 * random.uniform(0.97, 1.03),
        slope=slopes[:, 1:].ravel(),
    )
    draft.variable("c", 3 * elements + 1, 0.877, 0, 1)
    draft.variable("t", 3 * elements + 1, 324.5, 280, 353)
    draft.variable("coolant", elements, 300, 280, 320)
    return draft.stating("""
        define:
          rate[p]: 7.2e10*exp(-8750/t[p])*c[p]
        minimize: h*sum(100*(c[3*i + 1] - 0.5)^2 + 0.01*(t[3*i + 1] - 350)^2
          + 0.001*(coolant[i] - 300)^2 for i in 1..elements)
        subject_to:
          - c[1] == 0.877
          - t[1] == 324.5
          - mass: sum(slope[3*j + k - 3]*(c[3*i + k - 2] - c[3*i - 2]) for k in 1..3)
              == h*(feed - c[3*i + j - 2] - rate[3*i + j - 2]) for i in 1..elements for j in 1..3
          - heat: sum(slope[3*j + k - 3]*(t[3*i + k - 2] - t[3*i - 2]) for k in 1..3)
              == h*(350 - t[3*i + j - 2] + 209*rate[3*i + j - 2]
              + transfer*(coolant[i] - t[3*i + j - 2])) for i in 1..elements for j in 1..3
    """)


def chain(random: Generator, size: int) -> Draft:
    """The hanging chain of COPS (Dolan, Moré and Munson), in m: the least potential energy at a
    given length. It starts, as there, from a parabola. Trapezoidal rule."""
    nodes = size // 3
    length = random.uniform(3.8, 4.2)
    draft = YamlDraft("length right", nodes=nodes, h=1 / (nodes - 1), length=length, right=3)
    along = np.linspace(0, 1, nodes)
    draft.variable("height", nodes, 1 + 4 * along * (along - 0.5))
    draft.variable("slope", nodes, 8 * along - 2)
    draft.variable("arc", nodes, np.linspace(0, 4, nodes))
    return draft.stating("""
        define:
          stretch[i]: sqrt(1 + slope[i]^2)
        minimize: h*sum(height[i - 1]*stretch[i - 1] + height[i]*stretch[i] for i in 2..nodes)/2
        subject_to:
          - height[1] == 1
          - height[nodes] == right
          - arc[1] == 0
          - arc[nodes] == length
          - height[i] == height[i - 1] + h*(slope[i - 1] + slope[i])/2 for i in 2..nodes
          - arc[i] == arc[i - 1] + h*(stretch[i - 1] + stretch[i])/2 for i in 2..nodes
    """)
