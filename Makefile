PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LOWEST = $(VENV)/lowest

.PHONY: demo test lint wheel vscode lowest soak fuzz bench

demo: $(VENV)/has-core
	$(BIN)/udpda check examples/coins.unary

test: $(VENV)/has-dev
	$(BIN)/python -m compileall -q presburger_udpda
	$(BIN)/pytest -q -n auto --dist worksteal

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: $(VENV)/has-dev
	$(BIN)/python -m build --quiet --outdir dist

vscode:
	rm -rf dist/vscode
	mkdir -p dist
	cp -R editors/vscode dist/vscode
	cd dist/vscode && npm install --silent --no-package-lock --ignore-scripts
	cd dist/vscode && npx --yes @vscode/vsce@3 package --allow-missing-repository --skip-license --out ../udpda.vsix

lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) .ci/lowest.py > $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --constraint $(LOWEST)/pins.txt --editable ".[editor]" \
	  hypothesis pyformlang pysmt pytest pytest-lsp
	$(LOWEST)/bin/pytest -q tests/test_docs.py tests/z3_proxy tests/engines/test_claims.py tests/editor/test_server.py

soak: $(VENV)/has-dev
	$(BIN)/python tests/soak.py $(FLAGS)

fuzz: $(VENV)/has-fuzz
	$(BIN)/python tests/fuzz.py $(FLAGS)

bench: $(VENV)/has-bench
	$(BIN)/python -m compileall -q presburger_udpda
	$(BIN)/python -m benchmarks $(if $(OUTSIDE),--outside "$(OUTSIDE)") $(BENCH)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".$(if $(filter core,$*),,[$*])"
	touch $@
