AC_PREREQ([2.69])
AC_INIT([slbr], [0.2.0])
AC_CONFIG_SRCDIR([src/main.c])
AC_CONFIG_AUX_DIR([autotools])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG
AC_PATH_PROG([PYTHON], [python3], [python3])

dnl SLBR_MISSING(what, Debian package)
AC_DEFUN([SLBR_MISSING], [AC_MSG_ERROR([$1 is missing (Debian package: $2)])])

dnl SLBR_MODULE(variable, pkg-config name, what, Debian package)
AC_DEFUN([SLBR_MODULE], [PKG_CHECK_MODULES([$1], [$2], [], [SLBR_MISSING([$3], [$4])])])

dnl SLBR_LIBRARY(header, library, function, what, Debian package), for those without pkg-config
AC_DEFUN([SLBR_LIBRARY], [
    AC_CHECK_HEADER([$1], [], [SLBR_MISSING([$4], [$5])])
    AC_SEARCH_LIBS([$3], [$2], [], [SLBR_MISSING([$4], [$5])])])

AS_IF([test -z "$PKG_CONFIG"], [SLBR_MISSING([pkg-config], [pkg-config])])
SLBR_LIBRARY([math.h], [m], [log], [the C maths library], [libc6-dev])
SLBR_LIBRARY([pthread.h], [pthread], [pthread_create], [POSIX threads], [libc6-dev])
SLBR_LIBRARY([iconv.h], [iconv], [iconv_open], [iconv], [libc6-dev])
SLBR_LIBRARY([glpk.h], [glpk], [glp_config], [GLPK], [libglpk-dev])
SLBR_LIBRARY([csv.h], [csv], [csv_parse], [libcsv], [libcsv-dev])
AC_CHECK_HEADER([Random123/philox.h], [], [SLBR_MISSING([Random123], [librandom123-dev])])
SLBR_MODULE([CURSES], [ncursesw], [ncursesw], [libncurses-dev])
dnl SQLITE_DBCONFIG_TRUSTED_SCHEMA came with 3.31.
SLBR_MODULE([SQLITE], [sqlite3 >= 3.31.0], [SQLite 3.31.0 or later], [libsqlite3-dev])
SLBR_MODULE([JANSSON], [jansson], [Jansson], [libjansson-dev])
SLBR_MODULE([GSL], [gsl], [GSL], [libgsl-dev])
SLBR_MODULE([EXPAT], [expat], [Expat], [libexpat1-dev])
SLBR_MODULE([ZLIB], [zlib], [zlib], [zlib1g-dev])
SLBR_MODULE([UTF8PROC], [libutf8proc], [utf8proc], [libutf8proc-dev])
PKG_CHECK_MODULES([CMOCKA], [cmocka], [],
    [AC_MSG_WARN([cmocka is missing (Debian package: libcmocka-dev): "make check" needs it])])

AC_CHECK_FUNCS([fopencookie])
dnl Older 32-bit processors get their 64-bit atomics from a library.
AC_LINK_IFELSE([AC_LANG_PROGRAM([[_Atomic long long count;]], [[return (int)++count;]])], [],
    [LIBS="$LIBS -latomic"])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNINGS="-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
WARNINGS="$WARNINGS -Wwrite-strings -Wcast-qual -Wformat=2 -Wvla -Wundef"
dnl Labels are cut to fit their buffers on purpose; only gcc has this warning.
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#ifdef __clang__
#error clang
#endif]])], [WARNINGS="$WARNINGS -Wno-format-truncation"])
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
