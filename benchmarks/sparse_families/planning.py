"""Plans over many periods. A larger problem is a longer horizon."""

import numpy as np
from numpy.random import Generator

from sparse_families.draft import Draft, YamlDraft


def production(random: Generator, size: int) -> Draft:
    """Make eight products on one line, in units, hours and $, with stock, backlog and overtime.
    A linear program whose round numbers make it degenerate."""
    days = size // 25
    season = 1 + 0.4 * np.sin(2 * np.pi * np.arange(days) / 20)
    draft = YamlDraft(
        "demand",
        days=days,
        demand=10 * random.poisson(3 * np.repeat(season, 8)),
        hours=[0.1, 0.1, 0.1, 0.2, 0.2, 0.2, 0.3, 0.4],
        keeping=[1, 1, 1, 1, 2, 2, 3, 4],
    )
    draft.variable("made", 8 * days, 0, 0, 60)
    draft.variable("stock", 8 * days, 0, 0, 100)
    draft.variable("owed", 8 * days, 0, 0)
    draft.variable("overtime", days, 0, 0, 12)
    return draft.stating("""
        minimize: sum(keeping[p]*(stock[8*(t - 1) + p] + 5*owed[8*(t - 1) + p])
          for t in 1..days for p in 1..8) + 40*sum(overtime[t] for t in 1..days)
        subject_to:
          - opening: made[k] - stock[k] + owed[k] == demand[k] for k in 1..8
          - balance: stock[k - 8] - owed[k - 8] + made[k] - stock[k] + owed[k] == demand[k]
              for k in 9..8*days
          - line: sum(hours[p]*made[8*(t - 1) + p] for p in 1..8) <= 48 + overtime[t]
              for t in 1..days
    """)


def building(random: Generator, size: int) -> Draft:
    """Heat a row of five rooms hour by hour, for comfort at least cost, from one heat pump. A
    convex quadratic program in degrees Celsius, kW and $, by the implicit Euler rule."""
    hours = size // 15
    day = 2 * np.pi * np.arange(hours) / 24
    draft = YamlDraft(
        "outside price",
        hours=hours,
        outside=4 - 5 * np.cos(day) + 3 * np.sin(day / 9) + random.normal(0, 1, hours),
        price=0.12 - 0.06 * np.cos(2 * day) + random.uniform(0, 0.03, hours),
        leak=random.uniform(0.04, 0.08, 5),
    )
    draft.variable("air", 5 * hours, 20, 19, 24)
    draft.variable("wall", 5 * hours, 20)
    draft.variable("heat", 5 * hours, 0, 0, 4)
    return draft.stating("""
        define:
          a[t, r]: air[5*(t - 1) + r]
          w[t, r]: wall[5*(t - 1) + r]
          q[t, r]: heat[5*(t - 1) + r]
        minimize: sum(price[t]*q[t, r] + 0.01*q[t, r]^2 + 0.02*(a[t, r] - 21)^2
          for t in 1..hours for r in 1..5)
        subject_to:
          - a[1, r] == 20 for r in 1..5
          - w[1, r] == 19 for r in 1..5
          - room: 0.3*(a[t, r] - a[t - 1, r]) == q[t, r] + 0.5*(w[t, r] - a[t, r])
              + leak[r]*(outside[t] - a[t, r])
              + 0.1*sum(a[t, s] - a[t, r] for s in max(r - 1, 1)..min(r + 1, 5))
              for t in 2..hours for r in 1..5
          - mass: 6*(w[t, r] - w[t - 1, r])
              == 0.5*(a[t, r] - w[t, r]) + 0.03*(outside[t] - w[t, r])
              for t in 2..hours for r in 1..5
          - pump: sum(q[t, r] for r in 1..5) <= 12 for t in 1..hours
    """)
