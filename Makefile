# Every target sets up .venv by itself: with uv if it is installed, otherwise (or with UV=) with pip.
PYTHON ?= python3
UV ?= $(shell uv --version >/dev/null 2>&1 && echo uv)
VENV := .venv
PINS := requirements.txt
BIN := $(VENV)/bin
READY := $(VENV)/.ready

ifneq ($(UV),)
CREATE := $(UV) venv --python $(PYTHON) $(VENV)
INSTALL := $(UV) pip install --python $(VENV) -c $(PINS)
else
CREATE := $(PYTHON) -m venv $(VENV)
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check -c $(PINS)
endif

# One thread a process, since the tests themselves fill the cores.
PYTEST := OMP_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadgroup
LIBRARY := --doctest-modules correlations tests
BOOK_TESTS := book

.PHONY: atlas bench book browser floors lab lint newest pdf quick test

book: $(READY)
	$(BIN)/ductbook build .

pdf: browser
	$(BIN)/ductbook pdf .

lab: $(READY)
	$(BIN)/ductbook lab .

quick: lint
	$(PYTEST) -m "not book and not slow" $(LIBRARY)

test: browser
	$(PYTEST) -m "not book" $(LIBRARY)
	$(PYTEST) -m "$(BOOK_TESTS)" --durations=10

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

bench: $(VENV)/.peers
	$(BIN)/python -m benchmarks $(ONLY)

atlas: $(READY)
	$(BIN)/python -m correlations.atlas.generate

browser: $(READY)
	$(BIN)/python -m correlations.publishing.browser_setup

# The tests in a new environment, with the oldest versions that pyproject.toml allows or with the
# newest. The installation tests are left out: they make environments of their own.
floors: CONSTRAINTS := grep -oE '"[A-Za-z-]+>=[0-9.]+"' pyproject.toml | tr -d '"' | sed 's/>=/==/'
newest: CONSTRAINTS := true
floors newest:
	rm -rf _build/$@
	mkdir -p _build/$@
	$(CONSTRAINTS) > _build/$@/pins.txt
	$(MAKE) test VENV=_build/$@/venv PINS=_build/$@/pins.txt BOOK_TESTS="book and not installation"

$(READY): $(PINS) pyproject.toml correlations/__init__.py
	test -x $(BIN)/python || $(CREATE)
	$(if $(UV),,test -x $(BIN)/pip || $(BIN)/python -m ensurepip --default-pip)
	$(INSTALL) -e ".[book,dev]"
	touch $@

$(VENV)/.peers: $(READY)
	$(INSTALL) -e ".[bench]"
	touch $@
