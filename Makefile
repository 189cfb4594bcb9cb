# The front door. CMake does the building; scripts/setup installs what is missing.
BUILD ?= build
VENV ?= .venv
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
DATA ?= $(or $(SINUS_DATA),$(error Set DATA to the folder that holds the PhysioNet databases))

SINUS = $(BUILD)/sinus
PYTHON = $(VENV)/bin/python
C_FILES = $(shell find include src cli python tests bench examples -name '*.[ch]')
JS_FILES = $(wildcard src/report/page/web/*.js)

.PHONY: all deb demo test test-build test-keras test-arm sanitize sanitize-build fuzz lint format bench accuracy accuracy-apnea \
        accuracy-identity models papers clean

all:
	@scripts/setup build
	@cmake -S . -B $(BUILD) --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF $(CMAKE_FLAGS)
	@MAKEFLAGS=-s cmake --build $(BUILD) --parallel $(JOBS)

deb: all
	@scripts/setup deb
	cd $(BUILD) && cpack

demo: all
	$(SINUS) simulate -o $(BUILD)/demo.hea
	$(SINUS) analyze $(BUILD)/demo.hea

# The tests of pip build a copy of the sources twice more, and find these objects in ccache.
TEST_FLAGS = -DSINUS_TESTS=ON -DSINUS_PYTHON=ON -DPython_EXECUTABLE=$(abspath $(PYTHON)) \
             -DCMAKE_C_COMPILER_LAUNCHER=ccache
test-build: $(VENV)/installed
	@scripts/setup build test $(if $(shell command -v dpkg),deb)
	@CCACHE_BASEDIR=$(CURDIR) $(MAKE) --no-print-directory all \
	  CMAKE_FLAGS="$(TEST_FLAGS) $(CMAKE_FLAGS)"

test: test-build $(VENV)/installed
	cd $(BUILD) && ctest --output-on-failure --parallel $(JOBS)
	SINUS_BUILD=$(BUILD) $(PYTHON) -m pytest -q $(PYTEST_FLAGS)

sanitize-build:
	@scripts/setup build test
	@$(MAKE) --no-print-directory all BUILD=$(BUILD)-sanitize \
	  CMAKE_FLAGS="-DSINUS_TESTS=ON -DSINUS_SANITIZE=address,undefined -DCMAKE_C_FLAGS_RELEASE=-O1 \
	    $(CMAKE_FLAGS)"

# The same tests under ASan and UBSan, less those of Python and those that take minutes there.
sanitize: sanitize-build $(VENV)/installed
	cd $(BUILD)-sanitize && ctest --output-on-failure --parallel $(JOBS)
	SINUS_BUILD=$(BUILD)-sanitize $(PYTHON) -m pytest -q -m "not heavy" tests/cli $(PYTEST_FLAGS)

# `make test` imports only one of Keras' applications; this compares all four.
test-keras: test-build $(VENV)/installed
	SINUS_ALL_APPLICATIONS=1 SINUS_BUILD=$(BUILD) $(PYTHON) -m pytest -q tests/nn/test_keras_import.py

# The C tests and those of analysis on 64-bit ARM, with its NEON kernels, under QEMU.
test-arm: $(VENV)/installed
	@scripts/setup build arm
	@scripts/arm_libraries $(BUILD)-arm/sysroot
	@$(MAKE) --no-print-directory all BUILD=$(BUILD)-arm \
	  CMAKE_FLAGS="-DCMAKE_TOOLCHAIN_FILE=$(CURDIR)/cmake/aarch64.cmake -DSINUS_TESTS=ON \
	    -DSINUS_PYTHON=OFF $(CMAKE_FLAGS)"
	cd $(BUILD)-arm && SINUS_ISA=neon ctest --output-on-failure --parallel $(JOBS)
	SINUS_ISA=neon SINUS_BUILD=$(BUILD)-arm/emulated $(PYTHON) -m pytest -q tests/cli/test_analyze.py \
	  -m "not heavy" -k "not c_example" # which builds with the host's compiler

# Each parser under libFuzzer, ASan and UBSan. See docs/fuzzing.md.
FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= $$(ls $(BUILD)-fuzz/corpus)
fuzz: all $(VENV)/installed
	@scripts/setup test fuzz
	@CC=clang cmake -S . -B $(BUILD)-fuzz --log-level=WARNING -DSINUS_TESTS=ON \
	  -DSINUS_SANITIZE=fuzzer-no-link,address,undefined -DCMAKE_C_FLAGS_RELEASE=-O1
	@MAKEFLAGS=-s cmake --build $(BUILD)-fuzz --target fuzzers --parallel $(JOBS)
	PYTHONPATH=tests $(PYTHON) tests/fuzz/seeds.py $(SINUS) $(BUILD)-fuzz/corpus
	@printf '%s\n' $(FUZZ_TARGETS) | xargs -P $(JOBS) -n 1 tests/fuzz/run $(BUILD)-fuzz $(FUZZ_SECONDS)

lint: test-build $(VENV)/installed
	@scripts/setup lint
	@echo clang-format; clang-format --dry-run --Werror $(C_FILES) $(JS_FILES)
	@echo clang-tidy; printf '%s\n' $(filter-out %/isa_neon.c,$(filter %.c,$(C_FILES))) | \
	  xargs -P $(JOBS) -n 4 clang-tidy -p $(BUILD) --quiet --extra-arg=-fno-caret-diagnostics
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy

format: $(VENV)/installed
	clang-format -i $(C_FILES) $(JS_FILES)
	$(PYTHON) -m ruff format .

# The figures of docs/performance.md. Its peers are a download of several GB.
bench: all $(VENV)/installed
	$(PYTHON) -m pip install --quiet --disable-pip-version-check -r requirements-bench.txt
	@MAKEFLAGS=-s cmake --build $(BUILD) --target bin_product
	$(BUILD)/bench/bin_product
	TF_CPP_MIN_LOG_LEVEL=2 $(PYTHON) bench/networks.py $(SINUS)
	$(PYTHON) bench/analysis.py $(SINUS) $(DATA)

# The tables of docs/papers.md. ONLY is a pattern of the runs to train, such as ecgid.
papers: all $(VENV)/installed
	$(PYTHON) scripts/papers.py --sinus $(SINUS) --data "$(DATA)" --work $(BUILD)/papers --only '$(ONLY)'

accuracy: all $(VENV)/installed accuracy-apnea accuracy-identity
	$(PYTHON) -m pip install --quiet --disable-pip-version-check 'sleepecg>=0.5.8'
	$(PYTHON) scripts/accuracy.py $(SINUS) $(DATA) $(BUILD)/accuracy

# In this order, with a build after each, since a model's examples come from the models before it.
# The identity model is left out: new weights would not match the galleries that users have.
models: all
	for name in qrs beats vf af rhythm apnea; do \
	  $(SINUS) train $$name --data $(DATA) -o models/$$name.safetensors && $(MAKE) all || exit; \
	done

# The figures of docs/accuracy.md. DATA holds the databases; RETRAIN=1 trains every model anew.
accuracy-apnea accuracy-identity: accuracy-%: all $(VENV)/installed
	$(PYTHON) scripts/accuracy_$*.py --sinus $(SINUS) --data "$(DATA)" --work $(BUILD)/accuracy \
	  $(if $(RETRAIN),--retrain) $(ACCURACY_FLAGS)

$(VENV)/installed: requirements-dev.txt
	@scripts/setup test
	@echo "Installing the Python packages of requirements-dev.txt into $(VENV)"
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --no-compile -r requirements-dev.txt
	@touch $@

clean:
	rm -rf $(BUILD) $(BUILD)-*
