AC_PREREQ([2.69])
AC_INIT([planscope], [1.0.0])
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

dnl nauty's headers are spread over folders that only pkg-config knows.
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config], [false])
AS_IF([test "$PKG_CONFIG" = false], [missing_packages="$missing_packages pkgconf"])
CPPFLAGS="$CPPFLAGS $($PKG_CONFIG --cflags nauty 2>/dev/null | sed 's/-I\//-isystem \//g')"
NEED_LIBRARY([nausparse.h], [nauty], [sparsenauty], [libnauty2-dev])

AS_IF([test -n "$missing_packages"], [AC_MSG_ERROR([planscope needs more than is installed.
On Debian and Ubuntu, install these packages; elsewhere, their equivalents:
   $missing_packages])])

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
