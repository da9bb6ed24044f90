# libFuzzer on the readers, one after another, under ASan and UBSan. An input that breaks a promise
# of tests/io/fuzz_checks.h is saved in $(BUILD)/fuzz. Once the fault is mended, move that input to
# tests/fuzz/corpus/TARGET, which `make test` replays.

FUZZ_TARGETS ?= screen ifs points list
FUZZ_SECONDS ?= 600
FUZZ_SANITIZERS := -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_SOURCES := $(filter src/io/% src/geometry/% src/core/%,$(LIB_SOURCES)) tests/io/fuzz_checks.c
FUZZ_OBJECTS = $(call objects,$(FUZZ_SOURCES)) $(BUILD)/obj/bundled_screens.o
# The readers start no threads, so they are compiled without OpenMP.
FUZZ_CFLAGS := -std=c11 -fno-math-errno -ffunction-sections

.PHONY: fuzz run-fuzzers

$(BUILD)/fuzz-%: tests/fuzz/target.c $(FUZZ_OBJECTS)
	$(call say,LD) $(COMPILE) -Itests -DFUZZ_CHECK=check_$*_bytes -fsanitize=fuzzer $^ \
	    -Wl,--gc-sections $(LIB_LIBS) -lgomp -o $@

run-fuzzers: $(FUZZ_TARGETS:%=$(BUILD)/fuzz-%)
	@set -e; for target in $(FUZZ_TARGETS); do \
	    mkdir -p $(BUILD)/corpus/$$target; \
	    (cd $(BUILD)/corpus && ../fuzz-$$target -max_total_time=$(FUZZ_SECONDS) -max_len=2048 \
	        -timeout=20 -rss_limit_mb=2048 -dict=$(CURDIR)/tests/fuzz/words.dict \
	        -artifact_prefix=../$$target- -print_final_stats=1 $$target \
	        $(CURDIR)/tests/fuzz/corpus/$$target $(CURDIR)/tests/io/inputs); \
	done

fuzz: ## fuzz each reader for ten minutes (FUZZ_SECONDS=60, FUZZ_TARGETS=points)
	@scripts/install-packages build fuzz
	@$(MAKE) $(SUBMAKE_FLAGS) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g' \
	    HBEM_CFLAGS='$(FUZZ_CFLAGS)' SANITIZE='$(FUZZ_SANITIZERS)' run-fuzzers
