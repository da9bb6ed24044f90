.PHONY: hankel-fit

$(BUILD)/fit-hankel: $(call objects,scripts/fit-hankel.c)
	$(call say,LD) $(LINK) $^ -lm -o $@

hankel-fit: $(BUILD)/fit-hankel ## fit the Hankel kernel's polynomials again
	$< > $(BUILD)/hankel_fit.h
	clang-format --assume-filename=src/kernel/hankel_fit.h < $(BUILD)/hankel_fit.h \
	    > src/kernel/hankel_fit.h
