# `make bench-estimates TRIALS=1 FIRST_TRIAL=17` repeats one trial, and SEED draws other problems.
# With SCAN=1 each trial reports the worst of 256 pairs of a wave and a direction.

TRIALS ?= 684
FIRST_TRIAL ?= 0
SEED ?= 1
ESTIMATES_PROGRAM := $(BUILD)/benchmarks/estimates/estimates
ESTIMATES_FOLDER := output/bench

.PHONY: bench-estimates

$(ESTIMATES_PROGRAM): $(call objects,$(wildcard benchmarks/estimates/*.c)) $(INTERNAL)
	$(call say,LD) $(LINK) $^ $(LIB_LIBS) -o $@

bench-estimates: ## hold error estimates against true errors (TRIALS=... sets how many)
	@scripts/install-packages build
	@$(MAKE) $(SUBMAKE_FLAGS) $(ESTIMATES_PROGRAM)
	@mkdir -p $(ESTIMATES_FOLDER)
	@$(ESTIMATES_PROGRAM) $(if $(SCAN),--scan) $(ESTIMATES_FOLDER)/estimates.tsv \
	    $(TRIALS) $(FIRST_TRIAL) $(SEED); \
	    status=$$?; cd $(ESTIMATES_FOLDER) && gnuplot '$(CURDIR)/benchmarks/estimates/plot.gp' && \
	    echo 'The table and the plot are $(ESTIMATES_FOLDER)/estimates.tsv and .png.' && exit $$status
