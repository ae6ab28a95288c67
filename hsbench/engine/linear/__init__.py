"""The factorization of a sparse symmetric matrix. `system.py` is its interface."""
