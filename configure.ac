AC_PREREQ([2.69])
AC_INIT([planscope], [1.1.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_SRCDIR([src/task/task.h])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
AC_SUBST([ARFLAGS], [cr]) dnl the default, cru, makes GNU ar warn
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_LN_S

dnl Homebrew's folders are on no default path, and macOS has older namesakes of the first two.
AC_CHECK_PROG([BREW], [brew], [brew])
AS_IF([test -n "$BREW" && test "$(uname)" = Darwin], [
    brew_prefix=$($BREW --prefix)
    for folder in "$brew_prefix/opt/readline" "$brew_prefix/opt/ncurses" "$brew_prefix"; do
        CPPFLAGS="$CPPFLAGS -isystem $folder/include" LDFLAGS="$LDFLAGS -L$folder/lib"
    done
])

dnl Everything that is missing is named at once, so that one installation is enough.
missing_packages=

dnl NEED_LIBRARY(HEADER, LIBRARY, FUNCTION, DEBIAN-PACKAGE)
AC_DEFUN([NEED_LIBRARY], [
    found=no
    AC_CHECK_HEADER([$1], [AC_CHECK_LIB([$2], [$3], [found=yes])], [], [[#include <stdio.h>]])
    AS_IF([test $found = yes], [LIBS="-l$2 $LIBS"], [missing_packages="$missing_packages $4"])
])

AC_LANG_PUSH([C++])
AC_MSG_CHECKING([whether $CXX links C++ programs])
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <new>]], [[delete new int;]])],
    [AC_MSG_RESULT([yes])],
    [AC_MSG_RESULT([no]); missing_packages="$missing_packages g++"])
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <new>]], [[return !_LIBCPP_VERSION;]])],
    [CXX_RUNTIME=-lc++], [CXX_RUNTIME=-lstdc++])
AC_SUBST([CXX_RUNTIME])
AC_LANG_POP([C++])

LIBS="-lm $LIBS"
NEED_LIBRARY([cryptominisat5/cryptominisat_c.h], [cryptominisat5], [cmsat_new],
    [libcryptominisat5-dev])
NEED_LIBRARY([gmp.h], [gmp], [__gmpz_init], [libgmp-dev])
NEED_LIBRARY([jansson.h], [jansson], [json_object], [libjansson-dev])
NEED_LIBRARY([curses.h], [ncursesw], [wget_wch], [libncurses-dev])
NEED_LIBRARY([readline/readline.h], [readline], [readline], [libreadline-dev])
NEED_LIBRARY([unistr.h], [unistring], [u8_check], [libunistring-dev])
NEED_LIBRARY([xxhash.h], [xxhash], [XXH3_64bits], [libxxhash-dev])

dnl nauty's pkg-config file has one of two names, or is missing. So the preprocessor is asked too
dnl for the folders called nauty that hold the headers, of which Debian has two.
AC_CHECK_TOOLS([PKG_CONFIG], [pkg-config pkgconf], [false])
nauty_flags=$($PKG_CONFIG --cflags nauty 2>/dev/null || $PKG_CONFIG --cflags libnauty 2>/dev/null)
for header in nauty.h nausparse.h; do
    folder=$(echo "#include <nauty/$header>" | $CC $CPPFLAGS $nauty_flags -E - 2>/dev/null |
        sed -n "s|^# 1 \"\(.*\)/$header\".*|\1|p" | sed 1q)
    nauty_flags="$nauty_flags${folder:+ -I$folder}"
done
CPPFLAGS="$CPPFLAGS $(echo "$nauty_flags" | sed 's/-I\//-isystem \//g')"
NEED_LIBRARY([nausparse.h], [nauty], [sparsenauty], [libnauty-dev])

AS_IF([test -n "$missing_packages"], [AC_MSG_ERROR([planscope needs more than is installed.
The README names Homebrew's packages. Where there is no libnauty-dev, it is libnauty2-dev.
On Debian and Ubuntu, install these packages; elsewhere, their equivalents:
   $missing_packages])])

dnl Extensions to POSIX, each of which has a fallback in src/base or src/sat/solver.
AC_ARG_ENABLE([fallbacks],
    [AS_HELP_STRING([--enable-fallbacks], [use no extension to POSIX, to test the fallbacks])])

dnl TRY_EXTENSION(MACRO, WHAT, PROLOGUE, STATEMENTS)
AC_DEFUN([TRY_EXTENSION], [
    AC_MSG_CHECKING([for $2])
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[$3]], [[$4]])],
        [AC_MSG_RESULT([yes]); AC_DEFINE([$1], [1], [Define if there is $2.])],
        [AC_MSG_RESULT([no])])
])

whole_archive=no
AS_IF([test "$enable_fallbacks" != yes], [
    usual_cppflags=$CPPFLAGS usual_cxxflags=$CXXFLAGS usual_ldflags=$LDFLAGS
    CPPFLAGS="$CPPFLAGS -D_GNU_SOURCE" CXXFLAGS="$CXXFLAGS -std=c++17" LDFLAGS="$LDFLAGS -pthread"
    AC_CHECK_HEADERS([malloc.h mach/mach.h mach-o/dyld.h])
    AC_CHECK_FUNCS([malloc_trim malloc_usable_size pipe2 sched_getaffinity])
    AS_IF([test -r /proc/self/statm], [AC_DEFINE([HAVE_PROC], [1], [Define if there is Linux's /proc.])])
    TRY_EXTENSION([HAVE_COARSE_CLOCK], [a coarse clock], [#include <time.h>],
        [struct timespec now; return clock_gettime(CLOCK_MONOTONIC_COARSE, &now);])
    dnl The BSDs' function of this name takes its arguments in another order.
    TRY_EXTENSION([HAVE_GNU_QSORT_R], [GNU qsort_r], [#include <stdlib.h>
        void qsort_r(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *);],
        [void (*volatile linked)(void) = (void (*)(void))qsort_r; return !linked;])
    TRY_EXTENSION([HAVE_TARGET_CLONES], [GCC's target_clones], [#ifdef __clang__
        #error it has the attribute, but not together with flatten
        #endif
        __attribute__((target_clones("avx2", "default"), flatten)) int cloned(void) { return 0; }],
        [return cloned();])

    AC_LANG_PUSH([C++])
    TRY_EXTENSION([HAVE_CMSAT_POLARITY_MODE], [CryptoMiniSat's set_polarity_mode],
        [#include <cryptominisat5/cryptominisat.h>],
        [CMSat::SATSolver().set_polarity_mode(CMSat::PolarityMode::polarmode_pos);])
    TRY_EXTENSION([HAVE_CMSAT_TIMEOUT_MULTIPLIER], [CryptoMiniSat's timeout multiplier],
        [#include <cryptominisat5/cryptominisat.h>],
        [CMSat::SATSolver().set_orig_global_timeout_multiplier(1);])
    AC_LANG_POP([C++])

    AC_MSG_CHECKING([whether the linker has --whole-archive])
    LDFLAGS="$LDFLAGS -Wl,--whole-archive,--no-whole-archive"
    AC_LINK_IFELSE([AC_LANG_PROGRAM()], [whole_archive=yes])
    AC_MSG_RESULT([$whole_archive])
    CPPFLAGS=$usual_cppflags CXXFLAGS=$usual_cxxflags LDFLAGS=$usual_ldflags
])
AM_CONDITIONAL([WHOLE_ARCHIVE], [test $whole_archive = yes])

dnl Only `make check` needs these.
missing_test_packages=
AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [:], [missing_test_packages=" libcmocka-dev"])
AC_CHECK_PROG([PYTHON], [python3], [python3])
AC_CHECK_PROG([have_tmux], [tmux], [yes])
AS_IF([test -z "$PYTHON"], [PYTHON=python3 missing_test_packages="$missing_test_packages python3"])
AS_IF([test -z "$have_tmux"], [missing_test_packages="$missing_test_packages tmux"])

dnl Through this link the program finds its examples before it is installed.
AC_CONFIG_COMMANDS([planscope-data],
    [rm -f planscope-data && $LN_S "$srcdir/data" planscope-data], [LN_S='$LN_S'])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AS_IF([test -n "$missing_test_packages"],
    [AC_MSG_NOTICE([only for 'make check', also install:$missing_test_packages])])
