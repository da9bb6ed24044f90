# `make` builds the library and the program, and installs nothing. `make help` lists the rest.
# Sources are found by wildcard, and each group of further targets has a file in make/.

BUILD ?= build
CFLAGS ?= -O2 -g
# CI sets this to -Werror. A user's newer compiler may have new warnings, and should still build.
WERROR ?=
SANITIZE ?=
PKG_CONFIG ?= pkg-config

VERSION := $(shell sed -n 's/^.define HBEM_VERSION "\(.*\)"/\1/p' include/hbem.h)
SONAME := libhbem.so.1

# Other people's headers are system headers, so that our warnings apply to our code alone.
package_cflags = $(patsubst -I%,-isystem%,$(filter-out -I/usr/include/$(MACHINE), \
    $(shell $(PKG_CONFIG) --silence-errors --cflags $1)))
package_libs = $(shell $(PKG_CONFIG) --silence-errors --libs $1)

MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
HBEM_CPPFLAGS := -Iinclude -Isrc -D_GNU_SOURCE $(call package_cflags,openblas) \
    $(call package_cflags,hdf5)
HBEM_CFLAGS := -std=c11 -fopenmp -fPIC -fvisibility=hidden -fno-math-errno $(WARNINGS)

LIB_LIBS := -llapacke $(or $(call package_libs,openblas),-lopenblas) -lsleef -lyaml \
    -lmuparser -ljansson -lm
CLI_LIBS := $(or $(call package_libs,hdf5),-lhdf5) $(LIB_LIBS)

COMPILE = $(CC) $(HBEM_CPPFLAGS) $(CPPFLAGS) $(HBEM_CFLAGS) $(WERROR) $(SANITIZE) $(CFLAGS) -MMD -MP
LINK = $(CC) -fopenmp $(SANITIZE) $(CFLAGS) $(LDFLAGS)
ARCHIVE = rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

# `make V=1` shows whole commands.
say = $(if $(V),,@printf '  %-4s %s\n' $1 $@;) mkdir -p $(@D);
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)

# Files named *_mpi.c belong to `make mpi` alone.
SOURCES := $(sort $(shell find src -name '*.c'))
SOURCE_FOLDERS := $(sort $(dir $(SOURCES)))
MPI_SOURCES := $(filter %_mpi.c,$(SOURCES))
CLI_SOURCES := $(filter-out $(MPI_SOURCES),$(filter src/cli/%,$(SOURCES)))
LIB_SOURCES := $(filter-out $(MPI_SOURCES) $(CLI_SOURCES),$(SOURCES))
SCREENS := $(sort $(wildcard screens/*.yaml))
LIB_OBJECTS := $(call objects,$(LIB_SOURCES)) $(BUILD)/obj/bundled_screens.o
CLI_OBJECTS := $(call objects,$(CLI_SOURCES))

# The program and the tests link this archive, in which internal symbols are still visible.
INTERNAL := $(BUILD)/libhbem-internal.a
PROGRAM := $(BUILD)/hbem

.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
.PHONY: all clean demo help

all: $(PROGRAM) $(BUILD)/libhbem.a $(BUILD)/libhbem.so ## the program and both libraries

$(BUILD)/obj/%.o: %.c
	$(call say,CC) $(COMPILE) -c $< -o $@

# The kernels are one source, compiled for each instruction set and chosen at run time.
ifneq ($(filter x86_64-%,$(MACHINE)),)
FLAGS_avx2 := -mavx2 -mfma
FLAGS_avx512 := -mavx512f -mavx512dq -mfma
endif
$(BUILD)/obj/src/kernel/loops_%.o: src/kernel/loops_%.c
	$(call say,CC) $(COMPILE) -ffp-contract=fast $(FLAGS_$*) -c $< -o $@

# Here and below, a folder is a prerequisite so that a removed file is noticed.
$(BUILD)/bundled_screens.c: scripts/embed-screens $(SCREENS) $(wildcard screens)
	$(call say,GEN) scripts/embed-screens $(SCREENS) > $@

$(BUILD)/obj/bundled_screens.o: $(BUILD)/bundled_screens.c
	$(call say,CC) $(COMPILE) -c $< -o $@

$(INTERNAL): $(LIB_OBJECTS) $(SOURCE_FOLDERS)
	$(call say,AR) $(ARCHIVE)

# Linked into one object first, so that every hidden symbol can be made local.
$(BUILD)/obj/libhbem.o: $(LIB_OBJECTS) $(SOURCE_FOLDERS)
	$(call say,LD) $(LD) -r -d $(LIB_OBJECTS) -o $@ && \
	    objcopy --localize-hidden --wildcard --keep-global-symbol='hbem_*' $@

$(BUILD)/libhbem.a: $(BUILD)/obj/libhbem.o
	$(call say,AR) $(ARCHIVE)

$(BUILD)/$(SONAME): $(BUILD)/obj/libhbem.o
	$(call say,LD) $(LINK) -shared -Wl,-soname,$(SONAME) -Wl,-z,defs $^ $(LIB_LIBS) -o $@

$(BUILD)/libhbem.so: $(BUILD)/$(SONAME)
	$(call say,LN) ln -sf $(SONAME) $@

$(PROGRAM): $(CLI_OBJECTS) $(INTERNAL)
	$(call say,LD) $(LINK) $^ $(CLI_LIBS) -o $@

# Targets that install packages build in a second make, which sees what the first one installed.
JOBS ?= $(shell nproc)
SUBMAKE_FLAGS = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

demo: ## install missing packages, build, and solve a problem
	@scripts/install-packages build
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(PROGRAM) solve cantor-dust -k 20 --direction 0,1,-1 --tol 1e-8

clean: ## remove the build folder
	rm -rf $(BUILD)

help: ## this list
	@sed -n 's/^\([a-z-]*\):.* ## \(.*\)/\1|\2/p' Makefile make/*.mk | \
	    awk -F'|' '{ printf "  make %-16s %s\n", $$1, $$2 }'

-include $(sort $(wildcard make/*.mk))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
