PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
READY := .venv/.ready
READY_FOR_CHECKS := .venv/.ready-for-checks

.PHONY: run install test lint format bench shipped pins

run: $(READY)  ## Serve the dashboard on 127.0.0.1:8050; ARGS="--port 9000" passes options
	$(BIN)/wecscope serve $(ARGS)

install: $(READY)  ## Create .venv from the pinned requirements

# The tests start many processes, each of which would compile the source where Python is told to keep no bytecode.
test: $(READY_FOR_CHECKS)
	@$(BIN)/python -m compileall -q app cache core
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(ARGS)

# mypy and import-linter cannot follow the mapping from folders to packages, so they are shown links.
lint: $(READY_FOR_CHECKS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@mkdir -p .typing/wecscope && for name in app cache core; do ln -sfn ../../$$name .typing/wecscope/$$name; done
	$(BIN)/mypy
	PYTHONPATH=.typing $(BIN)/lint-imports --no-cache

format: $(READY_FOR_CHECKS)
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

bench: $(READY_FOR_CHECKS)  ## ARGS="control hull" runs only those
	$(BIN)/python -m benchmarks $(ARGS)

shipped: $(READY)  ## Recompute the presets' coefficients in cache/shipped
	$(BIN)/python -m wecscope.cache.ship

pins: $(READY_FOR_CHECKS)  ## Pin what pyproject.toml asks for; ARGS=--upgrade moves to the newest
	$(BIN)/uv pip compile --quiet --no-header --no-annotate --universal --python-version 3.11 $(ARGS) \
		pyproject.toml -o requirements.txt
	$(BIN)/uv pip compile --quiet --no-header --no-annotate --universal --python-version 3.11 $(ARGS) \
		pyproject.toml --extra dev -c requirements.txt -o tests/requirements.txt

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wecscope needs Python 3.11 or newer.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps -e .
	@touch $@

$(READY_FOR_CHECKS): $(READY) tests/requirements.txt
	$(BIN)/pip install --quiet -r tests/requirements.txt
	@touch $@
