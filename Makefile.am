# Each folder lists its own sources and tests in its module.am.

# On 32-bit systems, stat() and readdir() fail on large file systems without the wider offsets.
AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I$(srcdir)/src -I$(srcdir) \
	$(CURSES_CFLAGS) $(SQLITE_CFLAGS) $(JANSSON_CFLAGS) $(GSL_CFLAGS) $(EXPAT_CFLAGS) \
	$(ZLIB_CFLAGS) $(UTF8PROC_CFLAGS) $(CMOCKA_CFLAGS)
# Without contraction, a seed gives the same digits with and without fused multiply-add.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno $(WARNINGS)
ARFLAGS = cr
ENGINE_LIBS = libslbr.a $(SQLITE_LIBS) $(JANSSON_LIBS) $(GSL_LIBS) $(EXPAT_LIBS) $(ZLIB_LIBS) \
	$(UTF8PROC_LIBS)

bin_PROGRAMS = slbr
slbr_SOURCES = src/main.c
slbr_LDADD = libui.a $(ENGINE_LIBS) $(CURSES_LIBS)

noinst_LIBRARIES = libslbr.a libui.a
libslbr_a_SOURCES =
libui_a_SOURCES =

check_PROGRAMS =
EXTRA_PROGRAMS =
SCRIPT_TESTS =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = README.md bootstrap docs

include data/module.am
include src/base/module.am
include src/model/module.am
include src/process/module.am
include src/read/module.am
include src/format/module.am
include src/lp/module.am
include src/assign/module.am
include src/reserve/module.am
include src/policy/module.am
include src/exact/module.am
include src/study/module.am
include src/trace/module.am
include src/experts/module.am
include src/exercise/module.am
include src/picture/module.am
include src/report/module.am
include src/store/module.am
include src/session/module.am
include src/archive/module.am
include src/lesson/module.am
include src/cli/module.am
include ui/module.am
include man/module.am
include tests/module.am
include tests/bench/module.am
include tests/fuzz/module.am
