# hbem-mpi is hbem with each X_mpi.c added, in the place of X.c where there is one.

MPI_PROGRAM := $(BUILD)/hbem-mpi
MPI_CFLAGS = $(call package_cflags,ompi)
MPI_LIBS = -lscalapack-openmpi $(call package_libs,ompi)
MPI_OBJECTS := $(call objects,$(MPI_SOURCES) $(filter-out $(MPI_SOURCES:_mpi.c=.c),$(CLI_SOURCES)))
MPI_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/mpi/test_*.c))

.PHONY: mpi test-mpi run-mpi-tests

$(BUILD)/obj/%_mpi.o: %_mpi.c
	$(call say,CC) $(COMPILE) $(MPI_CFLAGS) -c $< -o $@

# OpenBLAS comes first, so that ScaLAPACK's calls reach it whatever the system's default BLAS is.
$(MPI_PROGRAM): $(MPI_OBJECTS) $(INTERNAL)
	$(call say,LD) $(LINK) $^ $(CLI_LIBS) $(MPI_LIBS) -o $@

mpi: $(MPI_PROGRAM) ## build/hbem-mpi, for clusters; needs Open MPI and ScaLAPACK

run-mpi-tests: $(MPI_PROGRAM) $(PROGRAM) $(MPI_TESTS)
	@scripts/run-tests $(JOBS) $(MPI_TESTS)

test-mpi: ## install missing packages, and test hbem-mpi on one to four ranks of this machine
	@scripts/install-packages build test mpi
	@$(MAKE) $(SUBMAKE_FLAGS) run-mpi-tests
