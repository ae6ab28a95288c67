"""The compiled arithmetic and its compilation."""

import math
import os
import subprocess
import sys

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from solving import named

from hsbench.engine import safeguarded
from hsbench.engine.barrier import exponent_for, exponential_change, exponential_slope
from hsbench.engine.curvature.quasi_newton import match_step

EXPONENTS = st.floats(-30, 30)


@given(EXPONENTS, EXPONENTS, st.booleans())
def test_the_exponential_and_its_tail(start, end, tail):
    def kernel(t):
        return math.e * (1 + (t - 1) + (t - 1) ** 2 / 2) if tail and t > 1 else math.exp(t)

    size = kernel(max(start, end))
    change = exponential_change(start, end, tail)
    assert change == approx(kernel(end) - kernel(start), abs=1e-12 * size)
    slope = (kernel(end + 1e-5) - kernel(end - 1e-5)) / 2e-5
    assert exponential_slope(end, tail) == approx(slope, rel=1e-6)
    assert exponent_for(slope, tail)[0] == approx(end, abs=1e-4)


@given(st.integers(0, 10**6))
def test_a_secant_update_matches_the_step_and_stays_symmetric(seed):
    random = np.random.default_rng(seed)
    root, (step, change) = random.normal(size=(4, 4)), random.normal(size=(2, 4))
    hessian = root @ root.T
    match_step(hessian, step, change, np.ones(4))
    assert hessian @ step == approx(change, abs=1e-6)
    assert hessian == approx(hessian.T)


def test_the_warm_up_leaves_no_kernel_to_compile_in_a_timed_solve():
    script = """
import sys
from numba.core.dispatcher import Dispatcher
from hsbench import load_problem
from hsbench.engine.native.warm_up import warm_up
warm_up(load_problem("hs118"))
modules = [module for name, module in sys.modules.items() if name.startswith("hsbench.engine.")]
kernels = {v for module in modules for v in vars(module).values() if isinstance(v, Dispatcher)}
print(len(kernels), *[kernel.__name__ for kernel in kernels if len(kernel.signatures) != 1])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    count, *cold = done.stdout.split()
    assert int(count) > 10 and not cold


def test_without_the_compiler_a_debugger_sees_every_routine():
    program = """
import sys, hsbench
seen = set()
sys.setprofile(lambda frame, event, _: seen.add(frame.f_code.co_name))
run = hsbench.solve("hs071", repeats=1)
print(run.verdict, run.iterations, {"set_walls", "decompose"} <= seen)
"""
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    compiled = safeguarded.minimize(named("hs071"))
    assert done.stdout.split() == ["optimal", str(compiled.newton_steps), "True"]
