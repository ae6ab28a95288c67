"""AMPL's protocol, as in David M. Gay, "Hooking Your Solver to AMPL": .nl in, and .sol out."""
