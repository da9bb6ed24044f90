# `make lint` checks every file, and `make lint FILES="src/core/*.c"` only some. A C file that has
# passed is checked again when it, a header that it includes, or the settings change.

FILES ?= $(shell find $(wildcard include src python tests benchmarks examples scripts packaging .ci) \
    -type f -not -path '*/__pycache__/*')
LINT_FILES := $(wildcard $(FILES))
first_line_has = $(if $(LINT_FILES),$(shell awk 'FNR == 1 && /^\043!.*$1/ { print FILENAME } \
    { nextfile }' $(LINT_FILES)))
LINT_FORMATTED = $(filter %.c %.h %.cpp,$(LINT_FILES))
LINT_SHELL = $(sort $(filter %.sh,$(LINT_FILES)) $(call first_line_has,sh$$))
LINT_PYTHON = $(sort $(filter %.py %.pyi,$(LINT_FILES)) $(call first_line_has,python))
LINT_STAMPS := $(patsubst %.c,$(BUILD)/lint/%.passed,$(filter %.c,$(LINT_FILES)))
LINT_FLAGS = $(HBEM_CPPFLAGS) $(TEST_CPPFLAGS) -Ibenchmarks $(call package_cflags,ompi) \
    -std=c11 -fopenmp $(WARNINGS) $(FLAGS_$(patsubst loops_%.c,%,$(<F)))

# How far the static analyser follows each function. Its own default, 225000, takes five times longer.
ANALYSER_STEPS ?= 30000

.PHONY: lint format run-lint lint-format lint-layers lint-shell lint-python

lint: ## clang-format, clang-tidy, warnings as errors, the order of folders, and the scripts
	@scripts/install-packages build test mpi peer lint python
	@$(MAKE) $(SUBMAKE_FLAGS) --keep-going --output-sync run-lint
	@echo 'lint passed'

run-lint: lint-format lint-layers lint-shell lint-python $(LINT_STAMPS)

lint-format:
	@$(if $(LINT_FORMATTED),clang-format --dry-run --Werror $(LINT_FORMATTED))

lint-layers:
	@scripts/check-layers $(filter src/%.c src/%.h,$(LINT_FILES))

lint-shell:
	@$(if $(LINT_SHELL),shellcheck $(LINT_SHELL))

lint-python: $(if $(filter python/%,$(LINT_PYTHON)),lint-package)
	@$(if $(LINT_PYTHON),flake8 --max-line-length 100 $(LINT_PYTHON))
	@for file in $(filter-out python/%,$(LINT_PYTHON)); do \
	    mypy --cache-dir $(BUILD)/lint/mypy --ignore-missing-imports --check-untyped-defs \
	        --no-error-summary $$file || exit 1; \
	done

$(BUILD)/lint/%.passed: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(LINT_FLAGS) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $(@:.passed=.d) $<
	@clang-tidy --quiet $< -- $(LINT_FLAGS) -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STEPS)
	@touch $@

format: ## run clang-format in place (FILES=... picks some)
	clang-format -i $(LINT_FORMATTED)

-include $(wildcard $(LINT_STAMPS:.passed=.d))
