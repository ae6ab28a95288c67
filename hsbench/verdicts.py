"""The words that the judge and the results share. Loading them loads no numerical library."""

from enum import StrEnum

# The judge also rules at each of these tolerances, so that reports need no problem file.
TOLERANCE_LADDER = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10)


class Verdict(StrEnum):
    """What the returned point is, from best to worst."""

    OPTIMAL = "optimal"
    LOCAL = "local"
    # Feasible, and the judge can neither pass nor refute it: not solved, and no false claim.
    UNDECIDED = "undecided"
    SADDLE = "saddle"
    BELOW = "below"
    INACCURATE = "inaccurate"
    INFEASIBLE = "infeasible"
    FAILED = "failed"

    @property
    def solved(self) -> bool:
        return self in (Verdict.OPTIMAL, Verdict.LOCAL)
