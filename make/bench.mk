# SECTIONS="assembly limit" picks some of the benchmarks; docs/performance.md lists them.

BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard benchmarks/*.c))
BENCH = HBEM_BUILD=$(BUILD) python3 benchmarks/bench.py

.PHONY: bench bench-baseline bench-check bench-docs bench-growth bench-mpi bench-programs

$(BENCH_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(INTERNAL)
	$(call say,LD) $(LINK) $^ $(LIB_LIBS) -o $@

bench-programs:
	@scripts/install-packages build python
	@$(MAKE) $(SUBMAKE_FLAGS) $(PROGRAM) $(BENCH_PROGRAMS) $(STAGED_PYTHON)

bench: bench-programs ## time assembly, integrals and solvers (SECTIONS=... picks some)
	@$(BENCH) run $(SECTIONS)

bench-growth: bench-programs ## time and memory as k grows; slow, and takes most of the memory
	@$(BENCH) run growth

bench-mpi: bench-programs mpi ## time one and two MPI ranks
	@$(BENCH) run cluster

bench-baseline: bench-programs ## store the benchmark's ratios
	@$(BENCH) baseline $(SECTIONS)

bench-check: bench-programs ## fail if a stored ratio has worsened
	@$(BENCH) check $(SECTIONS)

bench-docs: ## copy the latest tables and plots into docs/
	@$(BENCH) docs $(SECTIONS)
