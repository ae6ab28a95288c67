"""The step: the model of the master function, its one solver, and where it is trusted."""
