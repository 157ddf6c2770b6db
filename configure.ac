AC_INIT([planscope], [1.0.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_SRCDIR([src/task/task.h])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])
AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
AC_PROG_RANLIB
LIBS="-lcryptominisat5 -lgmp -lncursesw -lreadline -ljansson -lxxhash -lunistring -lm $LIBS"
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
