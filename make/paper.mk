# The paper's experiments. The figures are drawn even if a rate disagrees, to show why.

PAPER_OUTPUT ?= output/paper

.PHONY: paper bench-integrals

$(BUILD)/paper: $(call objects,$(wildcard benchmarks/paper/*.c)) $(BUILD)/libhbem.a
	$(call say,LD) $(LINK) $^ $(LIB_LIBS) -o $@

paper: ## rerun the paper's experiments, into output/paper
	@scripts/install-packages build
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/paper
	@mkdir -p '$(PAPER_OUTPUT)'
	@$(BUILD)/paper '$(PAPER_OUTPUT)'; status=$$?; \
	    (cd '$(PAPER_OUTPUT)' && gnuplot) < benchmarks/paper/figures.gp && \
	    echo 'Tables and figures are in $(PAPER_OUTPUT)' && exit $$status

$(BUILD)/pair-classes: $(call objects,benchmarks/paper/cost/pair_classes.c) $(INTERNAL)
	$(call say,LD) $(LINK) $^ $(LIB_LIBS) -o $@

bench-integrals: $(BUILD)/pair-classes ## time a double sum against the plain loop
	@$<
