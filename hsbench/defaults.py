"""The defaults that the commands, the Python interface and the solvers share."""

# The accuracy asked of a solver: about the root of the rounding unit, and Ipopt's default.
TOLERANCE = 1e-8
# The accuracy that the judge demands. Solvers measure their errors in different ways, so it is
# 100 times looser than what they are asked for.
JUDGE_TOLERANCE = 1e-6
# Seconds for one solve: far more than any built-in solver needs on the collection.
TIMEOUT = 60.0
# That is for up to this many variables. A benchmark with a larger problem gets more, in proportion.
TIMEOUT_VARIABLES = 10_000
