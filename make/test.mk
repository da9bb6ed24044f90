# Each tests/FOLDER/test_X.c is a program of its own, $(BUILD)/tests/FOLDER/test_X. The other C files
# under tests/ are helpers, linked from an archive. A line `/* link: FLAGS */` in a test adds flags.

TEST_SOURCES := $(sort $(shell find tests -name 'test_*.c'))
TEST_HELPERS := $(filter-out $(TEST_SOURCES) tests/fuzz/% tests/install/%, \
    $(sort $(shell find tests -name '*.c')))
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(filter-out tests/mpi/%,$(TEST_SOURCES)))
ALL_TESTS = $(PYTHON_TESTS) $(TEST_PROGRAMS)
TEST_SUPPORT := $(BUILD)/tests/libsupport.a
CLI_ARCHIVE := $(BUILD)/tests/libcli.a
TEST_CPPFLAGS := -Itests -DSOURCE_DIR='"$(CURDIR)"' -DBUILD_DIR='"$(abspath $(BUILD))"'
# GSL is linked without its own CBLAS, which would shadow OpenBLAS.
TEST_LIBS := $(or $(call package_libs,check),-lcheck) -lgsl
own_link_flags = $(shell sed -n 's|^/\* link: \(.*\) \*/$$|\1|p' $1)

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

.PHONY: test run-tests test-sanitize

$(BUILD)/obj/tests/%.o: tests/%.c
	$(call say,CC) $(COMPILE) $(TEST_CPPFLAGS) -c $< -o $@

$(TEST_SUPPORT): $(call objects,$(TEST_HELPERS))
	$(call say,AR) $(ARCHIVE)

$(CLI_ARCHIVE): $(filter-out %/main.o,$(CLI_OBJECTS))
	$(call say,AR) $(ARCHIVE)

$(BUILD)/tests/cli/%: $(BUILD)/obj/tests/cli/%.o $(TEST_SUPPORT) $(CLI_ARCHIVE) $(INTERNAL) | $(PROGRAM)
	$(call say,LD) $(LINK) $^ $(call own_link_flags,tests/cli/$*.c) $(CLI_LIBS) $(TEST_LIBS) -o $@

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(TEST_SUPPORT) $(INTERNAL)
	$(call say,LD) $(LINK) $^ $(call own_link_flags,tests/$*.c) $(LIB_LIBS) $(TEST_LIBS) -o $@

# `make test ONLY=kernel` runs the programs whose path holds that text.
CHOSEN_TESTS = $(strip $(foreach program,$(ALL_TESTS), \
    $(if $(or $(if $(ONLY),,all),$(findstring $(ONLY),$(program:$(BUILD)/%=%))),$(program))))

run-tests: $(CHOSEN_TESTS) $(if $(ONLY),,$(PROGRAM))
	@scripts/run-tests $(JOBS) $(CHOSEN_TESTS)

test: ## install missing packages, build, and run the tests (ONLY=kernel picks some)
	@scripts/install-packages build test python
	@$(MAKE) $(SUBMAKE_FLAGS) $(if $(ONLY),,all) run-tests

test-sanitize: ## the C tests under AddressSanitizer and UndefinedBehaviorSanitizer
	@scripts/install-packages build test
	@$(MAKE) $(SUBMAKE_FLAGS) BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1' SANITIZE='$(SANITIZERS)' \
	    run-tests
