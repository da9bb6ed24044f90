# Installation, the source archive and the Debian package.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
LDCONFIG ?= ldconfig

MANUAL := $(BUILD)/hbem.1
REAL_NAME := libhbem.so.$(VERSION)

# A path as one word for the shell, under DESTDIR.
quoted = '$(subst ','\'',$1)'
staged = $(call quoted,$(DESTDIR)$1)
check_prefix = $(if $(filter /%,$(firstword $(PREFIX))),,$(error PREFIX must be an absolute path))
update_loader = if [ -z $(call quoted,$(DESTDIR)) ] && [ "$$(id -u)" -eq 0 ]; then $(LDCONFIG); fi

.PHONY: install uninstall dist deb test-install

$(MANUAL): $(PROGRAM) packaging/write-manual packaging/manual-ending.roff
	$(call say,GEN) packaging/write-manual $(PROGRAM) $(VERSION) > $@

install: all $(MANUAL) ## install under PREFIX (/usr/local), staged in DESTDIR if that is set
	@$(check_prefix)
	install -D -m 755 $(PROGRAM) $(call staged,$(BINDIR)/hbem)
	install -D -m 644 include/hbem.h $(call staged,$(INCLUDEDIR)/hbem.h)
	install -D -m 644 $(BUILD)/libhbem.a $(call staged,$(LIBDIR)/libhbem.a)
	install -D -m 644 $(BUILD)/$(SONAME) $(call staged,$(LIBDIR)/$(REAL_NAME))
	ln -sf $(REAL_NAME) $(call staged,$(LIBDIR)/$(SONAME))
	ln -sf $(SONAME) $(call staged,$(LIBDIR)/libhbem.so)
	@packaging/write-pkg-config $(VERSION) $(call quoted,$(LIBDIR)) $(call quoted,$(INCLUDEDIR)) \
	    '$(LIB_LIBS)' | install -D -m 644 /dev/stdin $(call staged,$(LIBDIR)/pkgconfig/hbem.pc)
	install -D -m 644 $(MANUAL) $(call staged,$(DATADIR)/man/man1/hbem.1)
	install -D -m 644 packaging/completion.sh \
	    $(call staged,$(DATADIR)/bash-completion/completions/hbem)
	@$(update_loader)

uninstall: ## remove what install put there
	@$(check_prefix)
	rm -f $(call staged,$(BINDIR)/hbem) $(call staged,$(INCLUDEDIR)/hbem.h) \
	    $(foreach name,libhbem.a libhbem.so $(SONAME) $(REAL_NAME) pkgconfig/hbem.pc, \
	        $(call staged,$(LIBDIR)/$(name))) \
	    $(call staged,$(DATADIR)/man/man1/hbem.1) \
	    $(call staged,$(DATADIR)/bash-completion/completions/hbem)
	@$(update_loader)

dist: ## a source archive, in the build folder
	@packaging/make-archive $(VERSION) $(BUILD)

deb: ## a Debian package, in the build folder
	@scripts/install-packages build deb
	@$(MAKE) $(SUBMAKE_FLAGS) all $(MANUAL)
	+@packaging/make-deb $(VERSION) $(BUILD)

test-install: ## install into temporary folders in each way, and use the result
	@scripts/install-packages build deb install-test
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@tests/install/run $(VERSION) $(BUILD)
