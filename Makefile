# Each target makes what it needs in .venv. That takes only Python 3.11 or later, and make.

.PHONY: help compare test lint check-sparse baseline test-oldest environment
.NOTPARALLEL:

RUN := .venv/bin/python
OLDEST := .venv/oldest
PYTEST := pytest --numprocesses logical --maxprocesses 4 --dist loadfile
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
PYTHON ?= $(shell for name in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$name $(NEW_ENOUGH) && echo $$name && exit; done; echo python3)

help:
	@echo 'make compare      run the benchmark; ARGS="--solver all" passes flags'
	@echo 'make test         run the tests; ARGS="-k judge" passes flags, and -n0 uses one process'
	@echo 'make lint         check style, types and the direction of imports'
	@echo 'make check-sparse check the engine and Ipopt on sparse problems against their baseline'
	@echo 'make baseline     rewrite the baselines in results/, their reports and the profiles'
	@echo 'make test-oldest  run the tests at the lower bounds of the dependencies'

compare: install-base
	$(RUN) -m hsbench compare --all $(ARGS)

test: install-test
	$(RUN) -m $(PYTEST) $(ARGS)

lint: install-lint
	$(RUN) -m ruff check
	$(RUN) -m ruff format --check
	$(RUN) -m mypy
	$(RUN) .venv/bin/lint-imports

check-sparse: install-base
	$(RUN) benchmarks/sparse_gate.py $(ARGS)

baseline: install-base
	$(RUN) benchmarks/sparse_gate.py --update
	$(RUN) -m hsbench compare --all --solver all --jobs 1 --output results/baseline.jsonl --force
	$(RUN) -m hsbench report results/baseline.jsonl --force --output results/baseline.md
	$(RUN) -m hsbench compare --collection 1987 --solver all --jobs 1 --force \
		--output results/baseline-1987.jsonl
	$(RUN) -m hsbench report results/baseline-1987.jsonl --force \
		--output results/baseline-1987.md --output docs/images/profiles.png

# Use Python 3.11: for a later one, the oldest releases that have wheels are taken instead.
# This Numba gets a cache of its own, or the two would each discard the other's.
test-oldest: environment
	$(RUN) -m pip install --quiet --disable-pip-version-check uv
	$(RUN) -m uv venv --clear --python $(RUN) $(OLDEST)
	$(RUN) -m uv pip install --python $(OLDEST) --resolution lowest-direct \
		--only-binary :all: --no-binary hsbench --editable '.[test]'
	NUMBA_CACHE_DIR="$$PWD/$(OLDEST)/numba" $(OLDEST)/bin/python -m $(PYTEST) $(ARGS)

# The stamp is written last, and holds what the install depends on: the folder and pyproject.toml.
install-%: environment
	@stamp="$$(pwd -P; cksum < pyproject.toml)"; \
	if [ "$$stamp" != "$$(cat .venv/installed-$* 2>/dev/null)" ]; then \
		echo "Installing into .venv ($*). This can take a few minutes." >&2; \
		$(RUN) -m pip install --quiet --disable-pip-version-check \
			--editable '.$(if $(filter-out base,$*),[$*])' >&2 && \
		echo "$$stamp" > .venv/installed-$*; \
	fi

# A working .venv is kept, with whatever else is installed there. A broken one is made again.
environment:
	@if $(RUN) $(NEW_ENOUGH) && [ -f .venv/pyvenv.cfg ] && \
		{ $(RUN) -m pip --version || { $(RUN) -m ensurepip && $(RUN) -m pip --version; }; } \
		>/dev/null 2>&1; then exit 0; fi; \
	python='$(PYTHON)'; \
	if ! "$$python" $(NEW_ENOUGH); then \
		found="$$("$$python" --version 2>&1)" || found=missing; \
		echo "hsbench needs Python 3.11 or later, but $$python is $$found." >&2; \
		echo "Install one, or name it: make $(MAKECMDGOALS) PYTHON=/path/to/python" >&2; \
		exit 1; \
	fi; \
	echo "Creating .venv with $$("$$python" --version)." >&2; \
	"$$python" -m venv --clear .venv >&2
