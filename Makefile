# make          set up, then run the workflow:  make PRESET=standard CORES=8 CONFIG=mine.yaml
# make check    lint, type-check and run the quick tests
# make test     the same, with every test
# make setup    only set up .venv; COMPILE=1 goes ahead where wheels are missing
# make lab      open the notebooks in JupyterLab, which the first call installs; it takes OPTIONS
# make cost     print the core-hours of a preset
# make verify   evaluate the stored solutions and replay some runs; STUDY=rws replays a study's
# make archive  compute and add the runs that the archive lacks; REPLACE=s5 makes that one's anew
# make redraw   draw the committed results from the archive, running no solver
# make table    write the table of best known values, from the stored solutions and the proofs
# make improve  search for better solutions:  make improve HOURS=2 BASES=a280,u574 PASSES=3
# make add      store the better solutions of a folder:  make add FOLDER=mine SOURCE="Your name"
# make lock     renew the lock files and the conda environment with uv; UPGRADE=1 moves every pin
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/.ready
LAB_LOCK := requirements-lab.lock
CONDA := workflow/envs/ttpkit.yaml
CHOICES := $(if $(PRESET),preset=$(PRESET)) $(if $(CONFIG),"file=$(CONFIG)")
SNAKEMAKE := $(BIN)/snakemake --quiet host reason --cores $(CORES)
SETTINGS := $(if $(strip $(CHOICES)),--config $(CHOICES))
REPLAYS := --cores $(CORES) $(if $(SEED),--seed $(SEED)) $(if $(CONFIG),--config "$(CONFIG)")
PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder
# The checkout's own code runs, even if another ttpkit has been installed in .venv.
export PYTHONPATH := $(CURDIR)/src$(if $(PYTHONPATH),:$(PYTHONPATH))

.PHONY: all setup lab lint lint-workflow check kernels test cost verify archive redraw table improve add lock
all: $(READY)
	$(SNAKEMAKE) all $(SETTINGS)
	@echo "Open $$(ls -t "$(CURDIR)"/results/$(or $(PRESET),$(if $(CONFIG),,quick))*/index.html | head -n 1)"

setup: $(READY)

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) tools/check_machine.py $(if $(filter 1,$(COMPILE)),--compile)
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --no-compile --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	@# Unlike pip, this takes every core and leaves out the libraries' tests. A few files are templates.
	$(BIN)/python -m compileall -qq -j 0 -x /tests/ src .venv/lib || true
	touch $@

lab: .venv/.lab
	$(BIN)/jupyter-lab --LabApp.default_url=/lab/tree/workflow/notebooks $(OPTIONS)

.venv/.lab: $(READY) $(LAB_LOCK)
	$(BIN)/python -m pip install --quiet --no-deps --requirement $(LAB_LOCK)
	touch $@

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check: lint
	$(PYTEST) -m "not slow"

kernels: $(READY)
	$(BIN)/python tests/compile_kernels.py

lint-workflow: $(READY)
	$(BIN)/snakemake --lint --config preset=smoke

test: $(READY)
	$(MAKE) --no-print-directory --jobs 2 kernels lint lint-workflow
	$(PYTEST)

cost: $(READY)
	@$(SNAKEMAKE) cost --quiet all $(SETTINGS)

verify: $(READY)
	@$(BIN)/python -m ttpkit.verify.verify $(REPLAYS) $(if $(PRESET),--preset $(PRESET)) \
		$(if $(STUDY),--study $(STUDY))

archive: $(READY)
	$(SNAKEMAKE) archive --config archiving=true $(CHOICES) \
		$(if $(STUDY),studies=$(STUDY)) $(if $(REPLACE),recompute=$(REPLACE))

redraw: $(READY)
	$(SNAKEMAKE) --forceall --config redraw=true $(CHOICES)

table: $(READY)
	$(BIN)/python -m ttpkit.pipeline.best_known

improve: $(READY)
	$(SNAKEMAKE) improve --config core_hours=$(or $(HOURS),$(error give the core-hours, as in HOURS=2)) \
		$(if $(BASES),"bases=$(BASES)") $(if $(PASSES),passes=$(PASSES))

add: $(READY)
	@$(BIN)/python -m ttpkit.pipeline.adding "$$FOLDER" "$$SOURCE"

# The override drops the Intel Macs' bound on Numba, which would give them pins of their own.
COMPILE_LOCK := grep -o 'numba>=[^"]*' pyproject.toml | uv pip compile pyproject.toml --overrides - \
	--universal --python-version 3.11.2 --fork-strategy fewest $(if $(UPGRADE),--upgrade) \
	--quiet --no-annotate --custom-compile-command "make lock"

lock:
	$(COMPILE_LOCK) --extra workflow --extra test --output-file requirements.lock
	$(COMPILE_LOCK) --all-extras --constraints requirements.lock --output-file $(LAB_LOCK)
	grep -vxFf requirements.lock $(LAB_LOCK) > $(LAB_LOCK).new && mv $(LAB_LOCK).new $(LAB_LOCK)
	sed -i.old '/^  - pip:$$/q' $(CONDA) && rm $(CONDA).old
	sed -n 's/^[a-z].*/      - "&"/p' requirements.lock >> $(CONDA)
