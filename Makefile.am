# One Makefile for the whole tree. Each part adds to these variables from a fragment of its own.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(top_srcdir)/src -I$(top_srcdir)/include -D_GNU_SOURCE \
	$(MPI_CFLAGS) $(HWLOC_CFLAGS) $(JANSSON_CFLAGS) $(METIS_CFLAGS) $(XXHASH_CFLAGS) $(CUNIT_CFLAGS)
AM_CFLAGS = $(DOHS_CFLAGS) $(SANITIZER_FLAGS)

# For a model: NAME_la_LDFLAGS = $(MODEL_LINK_FLAGS) and NAME_la_LIBADD = libdohs.la. Listed in
# pkglib_LTLIBRARIES it is installed; in check_LTLIBRARIES it is built for the tests.
MODEL_LINK_FLAGS = -module -avoid-version -shared -rpath '$(pkglibdir)'

bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
lib_LTLIBRARIES =
pkglib_LTLIBRARIES =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
noinst_HEADERS =
dist_man_MANS =
CLEANFILES =
TESTS =
EXTRA_DIST =

pkginclude_HEADERS = include/dohs/model.h include/dohs/mpi.h include/dohs/sim.h
pkgconfig_DATA = dohs.pc dohs-mpi.pc

include src/kernel.am
include src/kernel/partition.am
include src/kernel/checkpoint.am
include src/kernel/foreign.am
include src/kernel/pace.am
include src/cli/cli.am
include src/cli/input/input.am
include src/cli/study/study.am
include src/cli/page/page.am
include src/kernel/debugging.am
include src/interop/interop.am
include src/interop/gateway.am
include src/kernel/statistics.am
include src/flow/flow.am
include src/flowfile/flowfile.am
include src/dsmanager/dsmanager.am
include src/frames/frames.am
include src/interop/hla/hla.am
include models/models.am
include models/multiproc/multiproc.am
include bench/bench.am

# Tests start in this order. The long ones come first, so that no core is left idle at the end.
include tests/harness.am
include tests/base.am
include tests/gateway.am
include tests/page.am
include tests/study.am
include tests/flow.am
include tests/models.am
include tests/dsmanager.am
include tests/embedding.am
include tests/kernel.am
include tests/units.am
include tests/partition.am
include tests/checkpoint.am
include tests/refusals.am
include tests/cli.am
include tests/batch.am
include tests/debugging.am
include tests/foreign.am
include tests/statistics.am
include tests/realtime.am
include tests/interface.am
include tests/hla.am
include tests/flowfile.am
include tests/frames.am
include tests/learning.am

# PACKAGE_VERSION reaches the code as a flag, which dependency tracking does not see.
$(libkernel_la_OBJECTS) $(dohs_gateway_OBJECTS): $(top_srcdir)/configure.ac

# Libtool relinks these against the installed libdohs. The variable keeps Automake's own rules in force.
RELINKING_TARGETS = install-pkglibLTLIBRARIES install-binPROGRAMS
$(RELINKING_TARGETS): install-libLTLIBRARIES

uninstall-hook:
	for folder in '$(DESTDIR)$(pkgincludedir)' '$(DESTDIR)$(pkglibdir)' '$(DESTDIR)$(pkgdatadir)'; do \
		test ! -d "$$folder" || rmdir --ignore-fail-on-non-empty "$$folder" || exit; \
	done

# Whole folders are distributed, and a build in the source tree or a run of Python leaves files in them.
dist-hook:
	find '$(distdir)' -type d -exec chmod u+w {} +
	find '$(distdir)' \( -name __pycache__ -o -name .deps -o -name .libs -o -name .dirstamp \
		-o -name '*.o' -o -name '*.l[oa]' -o -name '*.so' -o -name '*~' \) -prune -exec rm -rf {} +

dist_man_MANS += man/dohs-sim.3
EXTRA_DIST += .ci/run .clang-format .clang-tidy .gitignore README.md docs examples scripts
# One by one, since dpkg-buildpackage builds in that folder.
EXTRA_DIST += debian/changelog debian/control debian/copyright debian/rules debian/source \
	debian/dohs.docs debian/dohs.examples debian/dohs.install debian/libdohs-dev.install \
	debian/libdohs0.install debian/libdohs-dsmanager0.install debian/libdohs-mpi0.install
