PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
SOAK ?= 20

.PHONY: demo test lint wheel soak bench

demo: $(VENV)/has-core
	$(BIN)/udpda check examples/coins.unary

test: $(VENV)/has-dev
	$(BIN)/pytest -q

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: $(VENV)/has-dev
	$(BIN)/python -m build --quiet --outdir dist

soak: $(VENV)/has-dev
	SOAK=$(SOAK) $(BIN)/pytest -q -m hypothesis

bench: $(VENV)/has-bench
	$(BIN)/python -m compileall -q presburger_udpda
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".$(if $(filter core,$*),,[$*])"
	touch $@
