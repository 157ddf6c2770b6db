AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir) -DPLANSCOPE_DATADIR='"$(pkgdatadir)"'
AM_CFLAGS = -std=c11 -Wall -Wextra -pthread
AM_CXXFLAGS = -std=c++17 -Wall -Wextra -pthread
AM_LDFLAGS = -pthread

noinst_LIBRARIES = libplanscope.a
libplanscope_a_SOURCES =
bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
EXTRA_DIST = LICENSE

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
