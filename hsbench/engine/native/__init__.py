"""Compiling the kernels, caching them, and loading them before anything is timed."""
