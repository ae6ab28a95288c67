"""The families of sparse_problems.py. Each takes a random generator and a number of variables."""
