# The Python package. Its tools are in a virtual environment of their own, and the tests and the
# benchmarks use it from $(PYTHON_STAGE), which links to its sources and to the built library.

PYTHON ?= python3
VENV := $(BUILD)/venv
VENV_READY := $(VENV)/requirements.txt
PYTHON_STAGE := $(BUILD)/python
PYTHON_SOURCES := $(wildcard python/hbem/*.py)
# A Python that imports this build's package.
STAGED_PYTHON := $(PYTHON_STAGE)/python

# Each file of tests runs like a C test's program. Python cannot load a library with sanitizers.
PYTHON_TESTS := $(if $(SANITIZE),,$(patsubst python/tests/%.py,$(BUILD)/tests/python/%, \
    $(wildcard python/tests/test_*.py)))

.PHONY: wheel test-python-install lint-package

$(VENV_READY): python/requirements.txt
	$(call say,PIP) if ! cmp -s $< $@; then $(PYTHON) -m venv --clear $(VENV) && \
	    $(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<; \
	fi && cp $< $@

$(STAGED_PYTHON): $(VENV_READY) python/hbem python/packaging/declarations.py include/hbem.h \
    | $(BUILD)/libhbem.so
	$(call say,GEN) rm -rf $(@D)/hbem && mkdir $(@D)/hbem && \
	    ln -sr $(filter-out %/_declarations.py,$(PYTHON_SOURCES)) $(BUILD)/libhbem.so $(@D)/hbem && \
	    $(VENV)/bin/python python/packaging/declarations.py include/hbem.h \
	        $(@D)/hbem/_declarations.py > /dev/null && \
	    printf '%s\n' '#!/bin/sh' 'stage=$$(dirname "$$(realpath "$$0")")' \
	        'PYTHONPATH=$$stage exec "$$stage/../venv/bin/python" "$$@"' > $@ && chmod +x $@

$(PYTHON_TESTS): $(BUILD)/tests/python/%: $(STAGED_PYTHON) | $(PROGRAM)
	@mkdir -p $(@D) && printf '%s\n' '#!/bin/sh' \
	    'HBEM_BUILD=$(BUILD) exec $(STAGED_PYTHON) -m pytest --quiet python/tests/$*.py "$$@"' \
	    > $@ && chmod +x $@

lint-package: $(VENV_READY)
	@$(VENV)/bin/python -m mypy --cache-dir $(BUILD)/lint/package --no-error-summary --strict \
	    python/hbem python/packaging
	@MYPYPATH=python $(VENV)/bin/python -m mypy --cache-dir $(BUILD)/lint/package-tests \
	    --no-error-summary --disallow-untyped-defs python/tests

wheel: ## a Python wheel that carries its libraries, in the build folder
	@scripts/install-packages library python
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/libhbem.so $(VENV_READY)
	+@HBEM_BUILD=$(BUILD) $(VENV)/bin/python python/packaging/make_wheel.py $(BUILD)

test-python-install: wheel ## install the Python package in each way, and use the result
	@scripts/install-packages build install-test
	@$(MAKE) $(SUBMAKE_FLAGS) $(PROGRAM) $(STAGED_PYTHON)
	@HBEM_BUILD=$(BUILD) $(STAGED_PYTHON) -m pytest --quiet python/tests/installing.py
