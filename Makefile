PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
READY := .venv/.ready
READY_FOR_CHECKS := .venv/.ready-for-checks
NODE_BIN := node_modules/.bin

.PHONY: run install test test-slow lint format bench docs pictures verification shipped pins

run: $(READY)  ## Serve the dashboard on 127.0.0.1:8050; ARGS="--port 9000" passes options
	$(BIN)/wecscope serve $(ARGS)

install: $(READY)  ## Create .venv from the pinned requirements

# The tests start many processes, each of which would compile the source where Python is told to keep no bytecode.
test: $(READY_FOR_CHECKS)
	node --test tests/assets
	@$(BIN)/python -m compileall -q app cache core
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not slow" $(ARGS)

test-slow: $(READY_FOR_CHECKS)
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m slow $(ARGS)

lint: $(READY_FOR_CHECKS) $(NODE_BIN)/biome
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=.typing $(BIN)/lint-imports --no-cache
	$(NODE_BIN)/biome ci --error-on-warnings
	$(BIN)/python -m wecscope.app.dashboard.state.messages | $(NODE_BIN)/json2ts --no-additionalProperties --no-unknownAny > .typing/messages.d.ts
	$(NODE_BIN)/tsc

format: $(READY_FOR_CHECKS) $(NODE_BIN)/biome
	$(NODE_BIN)/biome check --write
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

bench: $(READY_FOR_CHECKS)  ## ARGS="control hull" runs only those
	$(BIN)/python -m benchmarks $(ARGS)

docs: $(READY_FOR_CHECKS)  ## Write docs/api.md and docs/glossary.md, check every link, and build the site in build/site
	$(BIN)/python -m docs.tools.site

pictures: $(READY_FOR_CHECKS)  ## Take the manual's pictures again; ARGS="site cost" takes only those
	$(BIN)/python -m docs.tools.pictures $(ARGS)

verification: $(READY_FOR_CHECKS)  ## Redraw the figures of docs/verification.md, and print its tables
	$(BIN)/python -m docs.tools.verification

shipped: $(READY)  ## Recompute the presets' coefficients in cache/store/shipped
	$(BIN)/python -m wecscope.cache.store.ship

pins: $(READY_FOR_CHECKS)  ## Pin what pyproject.toml asks for; ARGS=--upgrade moves to the newest
	$(BIN)/uv pip compile --quiet --no-header --no-annotate --universal --python-version 3.11 $(ARGS) \
		pyproject.toml -o requirements.txt
	$(BIN)/uv pip compile --quiet --no-header --no-annotate --universal --python-version 3.11 $(ARGS) \
		pyproject.toml --extra dev -c requirements.txt -o tests/requirements.txt

# Editors, mypy and import-linter cannot follow the mapping from folders to packages, so they are shown links.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wecscope needs Python 3.11 or newer.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps -e .
	@mkdir -p .typing/wecscope && for name in app cache core; do ln -sfn ../../$$name .typing/wecscope/$$name; done
	@touch $@

$(READY_FOR_CHECKS): $(READY) tests/requirements.txt
	$(BIN)/pip install --quiet -r tests/requirements.txt
	@touch $@

$(NODE_BIN)/biome: package-lock.json
	npm ci --silent
	@touch $@
