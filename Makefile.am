AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir) -DPLANSCOPE_DATADIR='"$(pkgdatadir)"'
AM_CFLAGS = -std=c11 -Wall -Wextra -pthread
AM_CXXFLAGS = -std=c++17 -Wall -Wextra -pthread
AM_LDFLAGS = -pthread
AM_MAKEFLAGS = --no-print-directory

noinst_LIBRARIES = libplanscope.a
libplanscope_a_SOURCES =
bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
EXTRA_DIST = LICENSE data quickstart
DISTCLEANFILES = planscope-data

# The library holds one C++ file, so everything that links it needs the C++ runtime.
LDADD = libplanscope.a -lstdc++
test_libraries = $(LDADD) -lcmocka

include parts/core.am
include parts/read.am
include parts/query.am
include parts/sat.am
include parts/space.am
include parts/explain.am
include parts/cli.am
include parts/tui.am
include parts/property.am

# `make check ONLY='sat cli/test_batch'` runs the tests with one of these words in their names.
check-local: $(bin_PROGRAMS) $(check_PROGRAMS)
	@$(PYTHON) $(srcdir)/tests/run.py --build . --programs '$(check_PROGRAMS)' $(TESTFLAGS) $(ONLY)

.PHONY: test-programs
test-programs: $(check_PROGRAMS)

# Examples, lessons, scripts and pages are found by their folders, and need no listing here.
BUNDLED = find examples broken lessons -type f

install-data-local:
	(cd $(srcdir)/data && $(BUNDLED)) | while read -r file; do \
	  $(MKDIR_P) "$(DESTDIR)$(pkgdatadir)/$${file%/*}" && \
	  $(INSTALL_DATA) "$(srcdir)/data/$$file" "$(DESTDIR)$(pkgdatadir)/$$file" || exit 1; \
	done

uninstall-local:
	(cd $(srcdir)/data && $(BUNDLED)) | while read -r file; do \
	  rm -f "$(DESTDIR)$(pkgdatadir)/$$file" || exit 1; \
	done
	test ! -d "$(DESTDIR)$(pkgdatadir)" || find "$(DESTDIR)$(pkgdatadir)" -type d -empty -delete

dist-hook:
	(cd $(srcdir) && find docs tests -type f ! -name '*.pyc' ! -name '*.o' ! -path '*/.*' \
	  -name '*.*') | while read -r file; do \
	  test -f "$(distdir)/$$file" || { $(MKDIR_P) "$(distdir)/$${file%/*}" && \
	  cp -p "$(srcdir)/$$file" "$(distdir)/$$file"; } || exit 1; \
	done
