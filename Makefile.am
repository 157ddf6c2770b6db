AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir) -DPLANSCOPE_DATADIR='"$(pkgdatadir)"'
AM_CFLAGS = -std=c11 -Wall -Wextra -pthread
AM_CXXFLAGS = -std=c++17 -Wall -Wextra -pthread
AM_LDFLAGS = -pthread
AM_MAKEFLAGS = --no-print-directory

EXTRA_DIST = CHANGELOG.md CONTRIBUTING.md LICENSE README.md data quickstart
DISTCLEANFILES = planscope-data

# ---- The library: everything but main ----

noinst_LIBRARIES = libplanscope.a
libplanscope_a_AR = $(AR) cr
include sources.am

# ---- The program ----

# The library holds one C++ file, so everything that links it needs the C++ runtime.
program_libraries = libplanscope.a $(CXX_RUNTIME)

bin_PROGRAMS = planscope
planscope_SOURCES = src/cli/main.c
planscope_LDADD = $(program_libraries)
# With the whole library linked, two functions of one name are an error instead of a silent choice.
if WHOLE_ARCHIVE
planscope_LDFLAGS = $(AM_LDFLAGS) -Wl,--whole-archive,libplanscope.a,--no-whole-archive
endif

dist_man_MANS = man/planscope.1
bashcompletiondir = $(datadir)/bash-completion/completions
bashcompletion_DATA = data/completion/planscope
zshcompletiondir = $(datadir)/zsh/site-functions
zshcompletion_DATA = data/completion/_planscope

# ---- Tests ----

check_PROGRAMS = $(unit_tests) tests/cli/planscope_with_distorted_clock
LDADD = $(program_libraries) -lcmocka
tests_cli_planscope_with_distorted_clock_SOURCES = src/cli/main.c tests/cli/distorted_clock.c
tests_unit_test_grounding_SOURCES = \
	tests/unit/test_grounding.c tests/fuzz/harness.c tests/fuzz/task_check.c

# `make check ONLY='sat cli/test_batch'` runs the tests with one of these words in their names.
check-local: $(bin_PROGRAMS) $(check_PROGRAMS)
	@$(PYTHON) $(srcdir)/tests/run.py --build . --programs '$(unit_tests)' $(TESTFLAGS) $(ONLY)

.PHONY: test-programs
test-programs: $(check_PROGRAMS)

# ---- Installing and distributing ----

# Examples, lessons, pages, test scripts and headers are found by their folders, not listed.
BUNDLED = cd $(srcdir)/data && find examples broken lessons -type f
PAGES = cd $(srcdir) && find README.md CHANGELOG.md CONTRIBUTING.md LICENSE docs -type f
# Both read the files' names from their input, and are given the folders in $from and $to.
INSTALL_EACH = while read -r file; do $(MKDIR_P) "$$(dirname "$$to/$$file")" && \
	$(INSTALL_DATA) "$$from/$$file" "$$to/$$file" || exit 1; done
REMOVE_EACH = { while read -r file; do rm -f "$$to/$$file" || exit 1; done; \
	test ! -d "$$to" || find "$$to" -type d -empty -delete; }

install-data-local:
	@from="$(srcdir)/data" to="$(DESTDIR)$(pkgdatadir)"; ($(BUNDLED)) | $(INSTALL_EACH)
	@from="$(srcdir)" to="$(DESTDIR)$(docdir)"; ($(PAGES)) | $(INSTALL_EACH)

uninstall-local:
	@to="$(DESTDIR)$(pkgdatadir)"; ($(BUNDLED)) | $(REMOVE_EACH)
	@to="$(DESTDIR)$(docdir)"; ($(PAGES)) | $(REMOVE_EACH)

installcheck-local:
	@$(SHELL) $(srcdir)/tests/installcheck.sh "$(DESTDIR)$(bindir)/planscope" \
	  "$(DESTDIR)$(pkgdatadir)" "$(DESTDIR)$(mandir)/man1/planscope.1" \
	  "$(DESTDIR)$(bashcompletiondir)/planscope" "$(DESTDIR)$(zshcompletiondir)/_planscope" \
	  "$(DESTDIR)$(docdir)/docs/concepts.md"

dist-hook:
	(cd $(srcdir) && find src tui -name '*.h' && find docs tests -type f ! -path '*/.*' \
	  ! -name '*.pyc' ! -name '*.o' ! -name '*~' ! \( -path 'tests/unit/*' -perm -u+x \)) | \
	while read -r file; do \
	  test -f "$(distdir)/$$file" || { $(MKDIR_P) "$(distdir)/$${file%/*}" && \
	  cp -p "$(srcdir)/$$file" "$(distdir)/$$file"; } || exit 1; \
	done
