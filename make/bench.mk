# SECTIONS="assembly limit" picks some of the benchmarks; docs/performance.md lists them.

BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard benchmarks/*.c))
BENCH = HBEM_BUILD=$(BUILD) python3 benchmarks/bench.py

CHECK_PROGRAM := $(BUILD)/benchmarks/check/assemble
PEER_PROGRAM := $(BUILD)/benchmarks/hmat/hierarchical

.PHONY: bench bench-baseline bench-check bench-docs bench-growth bench-mpi bench-peer bench-programs

$(BENCH_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(INTERNAL)
	$(call say,LD) $(LINK) $^ $(LIB_LIBS) -o $@

$(CHECK_PROGRAM): $(BUILD)/%: $(BUILD)/obj/%.o | $(BUILD)/libhbem.so
	$(call say,LD) $(LINK) $< -L$(BUILD) -lhbem -o $@

$(PEER_PROGRAM): $(BUILD)/%: $(BUILD)/obj/%.o $(INTERNAL)
	$(call say,LD) $(LINK) $^ -lhmat $(LIB_LIBS) -o $@

bench-programs:
	@scripts/install-packages build python
	@$(MAKE) $(SUBMAKE_FLAGS) $(PROGRAM) $(BENCH_PROGRAMS) $(STAGED_PYTHON)

bench: bench-programs ## time assembly, integrals and solvers (SECTIONS=... picks some)
	@$(BENCH) run $(SECTIONS)

bench-growth: bench-programs ## time and memory as k grows; slow, and takes most of the memory
	@$(BENCH) run growth

bench-mpi: bench-programs mpi ## time one and two MPI ranks
	@$(BENCH) run cluster

bench-peer: bench-programs ## error against time, beside a hierarchical-matrix library
	@scripts/install-packages peer
	@$(MAKE) $(SUBMAKE_FLAGS) $(PEER_PROGRAM)
	@$(BENCH) run peer

bench-baseline: bench-programs ## store the benchmark's ratios, for bench-check without BASE
	@$(BENCH) baseline $(SECTIONS)

# The base is built once for each commit, by its own Makefile, with this make's compiler and flags.
BASE_COMMIT = $(shell git rev-parse --verify --quiet '$(or $(BASE),HEAD)^{commit}' 2>/dev/null)
BASE_TREE = $(BUILD)/base/$(BASE_COMMIT)

bench-check: ## fail if this tree is slower than the last commit, or than BASE=REVISION
ifneq ($(if $(BASE),,$(wildcard benchmarks/baseline.json)),)
	@echo 'Comparing with benchmarks/baseline.json. BASE=HEAD compares two builds, more finely.'
	@$(MAKE) $(SUBMAKE_FLAGS) bench-programs
	@$(BENCH) check $(SECTIONS)
else
	@$(if $(BASE_COMMIT),,$(error git finds no commit '$(or $(BASE),HEAD)' here; give BASE=REVISION \
	    in a clone, or store a baseline with make bench-baseline))
	@scripts/install-packages build python
	@$(MAKE) $(SUBMAKE_FLAGS) --silent all $(CHECK_PROGRAM) $(BASE_TREE)/Makefile
	@$(BASE_TREE)/scripts/install-packages build
	@$(MAKE) $(SUBMAKE_FLAGS) --silent -C $(BASE_TREE) BUILD=build WERROR= V=1 all
	@git --no-pager log -1 --format='The base is %h, "%s".' $(BASE_COMMIT)
	@HBEM_BUILD=$(BUILD) python3 benchmarks/regression.py $(BASE_TREE)/build $(SECTIONS)
endif

$(BUILD)/base/%/Makefile:
	@rm -rf $(@D) $(@D).part && mkdir -p $(@D).part
	@git archive -o $(@D).tar $* && tar -xf $(@D).tar -C $(@D).part && rm $(@D).tar
	@mv $(@D).part $(@D)

bench-docs: ## copy the latest tables and plots into docs/
	@$(BENCH) docs $(SECTIONS)
