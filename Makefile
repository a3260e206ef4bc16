PYTHON ?= python3
BIN := .venv/bin
# Wheels only: pip's cache of packages that it once built would hide one that no longer builds.
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --only-binary :all: --constraint requirements.lock
# Two stages: senproof with its own dependencies, and then the tools that test it.
RUNNABLE := .venv/.runnable
READY := .venv/.installed
BENCHMARKS ?= $(filter $(basename $(notdir $(wildcard benchmarks/*.py))),verify claims hints evaluate exact analyze replay aralia reactor dynamic rare designs diagrams uncertainty)
COQ_SAMPLE ?= 2.2 2.11 5.1 pand_orders_add path_set_bound

.PHONY: install verify coq coq-sample test replay-all lint browser-test soak soak-laws interrupts bench figures notebooks check-notebooks lock

verify: $(RUNNABLE)
	$(BIN)/senproof verify --all
	$(BIN)/senproof replay build/proofs

# All collections. The site in build/proofs then shows what Coq said.
coq: $(RUNNABLE)
	$(BIN)/senproof verify --all
	$(BIN)/senproof replay build/proofs
	$(BIN)/senproof coq build/proofs --out build/coq --check

coq-sample: $(RUNNABLE)
	$(BIN)/senproof verify --all --out build/coq-sample --only $(COQ_SAMPLE)
	$(BIN)/senproof coq build/coq-sample --out build/coq-sample/coq --check

install: $(READY)

$(RUNNABLE): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "senproof needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) hatchling editables
	$(INSTALL) --no-build-isolation --editable .
	$(BIN)/python -m compileall -q senproof theorems
	touch $@

$(READY): $(RUNNABLE)
	$(INSTALL) --no-build-isolation --editable '.[dev]'
	touch $@

# The kernel's tests run a second time under -O, which would remove a check written as `assert`.
test: $(READY)
	$(BIN)/python -O -m pytest -q -W ignore::pytest.PytestConfigWarning tests/kernel
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

# `make test` replays only a sample of the proofs of arithmetic and votes.
replay-all: $(READY)
	EXHAUSTIVE=1 $(BIN)/pytest -q -n auto --maxprocesses 4 tests/prover/test_arithmetic.py -k second_checker

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python tests/import_circles.py

browser-test: $(READY)
	$(BIN)/pytest -q -m browser tests/site

soak: $(READY)
	$(BIN)/python tests/soundness/soak.py $(COUNT) $(ARGS)
	$(BIN)/python tests/trees/sequences/all_orders.py

soak-laws: $(READY)
	$(BIN)/python tests/soundness/law_soak.py $(COUNT)
	$(BIN)/python tests/soundness/law_soak.py --steps 5000

interrupts: $(RUNNABLE)
	$(BIN)/python tests/cli/interrupts.py

bench: $(RUNNABLE)
	-$(INSTALL) --requirement benchmarks/requirements.txt
	@status=0; for name in $(BENCHMARKS); do \
		echo "== $$name"; $(BIN)/python benchmarks/$$name.py || status=1; \
	done; exit $$status

figures: $(RUNNABLE)
	$(BIN)/python -m senproof.figures build/figures

notebooks: $(READY)
	$(INSTALL) --requirement notebooks/requirements.txt
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/jupyter lab notebooks

# Runs every cell and keeps the files as they are. ARGS=--inplace saves the new outputs.
check-notebooks: $(READY)
	ls notebooks/*.ipynb | PATH="$(CURDIR)/$(BIN):$$PATH" xargs -n 4 -P 2 $(BIN)/jupyter execute --timeout 300 $(ARGS)

lock:
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/pip install --quiet --only-binary :all: '.[dev]'
	build/lock/bin/pip freeze --exclude senproof > requirements.lock
