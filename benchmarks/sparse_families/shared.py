"""Many small blocks, tied by a few variables or a few rows that reach into all of them."""

import numpy as np
from numpy.random import Generator

from sparse_families.draft import Draft, ModuleDraft, YamlDraft


def design(random: Generator, size: int) -> Draft:
    """Size a reactor and its cooler for many scenarios of feed, kinetics and fouling, each run at
    its best. After Halemane and Grossmann, in m, h, K, kmol, kJ and $ a year."""
    count = size // 5
    draft = YamlDraft(
        "feed factor transfer",
        count=count,
        feed=45 * random.uniform(0.9, 1.1, count),
        factor=12 * random.uniform(0.9, 1.1, count),
        transfer=1635 * random.uniform(0.8, 1.1, count),
        inlet=random.uniform(328, 338, count),
    )
    draft.variable("volume", None, 10, 1, 50)
    draft.variable("area", None, 10, 1, 50)
    draft.variable("filled", count, 5, 0)
    draft.variable("conversion", count, 0.9, 0.9, 1)
    draft.variable("temperature", count, 360, 320, 389)
    draft.variable("water", count, 3000, 0)
    draft.variable("outlet", count, 330, 301, 355)
    return draft.stating("""
        define:
          duty[s]: 4.18*water[s]*(outlet[s] - 300)
        minimize: 691.2*volume^0.7 + 873.6*area^0.6
          + sum(1.76*water[s] + 20*filled[s] for s in 1..count)/count
        subject_to:
          - mass: feed[s]*conversion[s]
              == filled[s]*factor[s]*exp(-555.6/temperature[s])*32.04*(1 - conversion[s])
              for s in 1..count
          - heat: feed[s]*(23260*conversion[s] - 167.4*(temperature[s] - inlet[s])) == duty[s]
              for s in 1..count
          - cooler: duty[s] <= transfer[s]*area*(temperature[s] - (outlet[s] + 300)/2)
              for s in 1..count
          - approach: temperature[s] - outlet[s] >= 11.1 for s in 1..count
          - room: filled[s] <= volume for s in 1..count
    """)


def kinetics(random: Generator, size: int) -> Draft:
    """Fit the Arrhenius laws of A -> B -> C to many batches at different temperatures, in mol/l,
    minutes, K and kJ/mol. The concentrations are variables, tied by the trapezoidal rule."""
    batches, times = size // 50, np.arange(25) * 2.5
    kelvin = random.uniform(320, 360, batches)
    coldness = (1 / kelvin[:, None] - 1 / 340) / 8.314e-3
    first, second = 0.06 * np.exp(-45 * coldness), 0.015 * np.exp(-60 * coldness)
    charge = random.uniform(0.8, 2, (batches, 1))
    a = charge * np.exp(-first * times)
    b = first / (second - first) * (a - charge * np.exp(-second * times))
    draft = YamlDraft(
        "seen_a seen_b",
        h=2.5,
        kelvin=kelvin,
        seen_a=random.normal(a, 0.02).ravel(),
        seen_b=random.normal(b, 0.02).ravel(),
    )
    draft.variable("constant", 2, 0.1, 0)
    draft.variable("energy", 2, 30, 0, 200)
    draft.variable("a", a.size, "seen_a", 0)
    draft.variable("b", b.size, "seen_b", 0)
    return draft.stating("""
        define:
          batches: len(kelvin)
          k[r, e]: constant[r]*exp(-energy[r]*(1/kelvin[e] - 1/340)/8.314e-3)
          made[e, p]: h*k[1, e]*(a[p - 1] + a[p])/2
        minimize: sum((a[p] - seen_a[p])^2 + (b[p] - seen_b[p])^2 for p in 1..len(seen_a))/0.02^2
        subject_to:
          - b[25*e - 24] == 0 for e in 1..batches
          - a[p] == a[p - 1] - made[e, p] for e in 1..batches for p in 25*e - 23..25*e
          - b[p] == b[p - 1] + made[e, p] - h*k[2, e]*(b[p - 1] + b[p])/2
            for e in 1..batches for p in 25*e - 23..25*e
    """)


def vapour(random: Generator, size: int) -> Draft:
    """Fit Antoine's equation to vapour pressures in kPa, with errors in the temperatures too, so
    that each true temperature is a variable beside the three constants. It has no constraints."""
    celsius = random.uniform(10, 150, size - 3)
    draft = ModuleDraft(
        "pressure",
        size,
        celsius=random.normal(celsius, 0.2),
        pressure=random.lognormal(16.39 - 3886 / (celsius + 230.2), 0.01),
    )
    return draft.stating("""
        start = np.concatenate([[15, 3000, 273], celsius])


        def objective(x):
            a, b, c, true = np.split(x, [1, 2, 3])
            misfit = np.exp(a - b / (true + c)) / pressure - 1
            return np.sum((misfit / 0.01) ** 2 + ((true - celsius) / 0.2) ** 2)
    """)


def portfolio(random: Generator, size: int) -> Draft:
    """Rebalance a fund of $1,000 million for the best return after spreads and market impact,
    within a limit on risk from three factors. The budget, exposures and risk are dense rows."""
    assets = size // 3 - 1
    held = random.uniform(0.5, 1.5, assets)
    held *= 1000 / held.sum()
    draft = YamlDraft(
        "gain",
        assets=assets,
        held=held,
        gain=random.normal(0.06, 0.02, assets),
        own_risk=random.uniform(0.15, 0.4, assets),
        impact=random.uniform(0.01, 0.03, assets) / held**0.5,
        market=random.normal(1, 0.3, assets),
        value=random.normal(0, 1, assets),
        growth=random.normal(0, 1, assets),
    )
    draft.variable("holding", assets, "held", 0, 4 * held)
    draft.variable("bought", assets, held / 10, 0)
    draft.variable("sold", assets, held / 10, 0)
    draft.variable("exposure", 3, 0)
    return draft.stating("""
        maximize: sum(gain[i]*holding[i] - 0.002*(bought[i] + sold[i])
          - impact[i]*(bought[i]^1.5 + sold[i]^1.5) for i in 1..assets)
        subject_to:
          - trade: holding[i] == held[i] + bought[i] - sold[i] for i in 1..assets
          - budget: sum(holding[i] for i in 1..assets) == 1000
          - exposure[1] == sum(market[i]*holding[i] for i in 1..assets)
          - exposure[2] == sum(value[i]*holding[i] for i in 1..assets)
          - exposure[3] == sum(growth[i]*holding[i] for i in 1..assets)
          - risk: (0.16*exposure[1])^2 + (0.04*exposure[2])^2 + (0.05*exposure[3])^2
              + sum((own_risk[i]*holding[i])^2 for i in 1..assets) <= 140^2
    """)
