AC_PREREQ([2.69])
AC_INIT([dohs], [0.1.0])
AC_CONFIG_SRCDIR([include/dohs/model.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O3 -g}"
AC_PROG_CC
AC_PROG_CXX dnl for --with-rti alone
AM_PROG_AR
AC_PROG_AWK
DOHS_RUN_PATH
LT_INIT([disable-static pic-only])

DOHS_COMPILER_FLAGS
DOHS_SANITIZER

m4_ifndef([PKG_INSTALLDIR], [m4_fatal([pkg-config is missing (Debian package pkgconf)])])
PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"], [DOHS_MISSING([pkg-config], [pkgconf])])
PKG_INSTALLDIR
DOHS_NEED_MPI
DOHS_NEED([hwloc 2.1], [libhwloc-dev], [DOHS_FIND_MODULE([HWLOC], [hwloc >= 2.1])])
DOHS_NEED([Jansson 2.14], [libjansson-dev], [DOHS_FIND_MODULE([JANSSON], [jansson >= 2.14])])
DOHS_NEED([xxHash 0.8], [libxxhash-dev], [DOHS_FIND_MODULE([XXHASH], [libxxhash >= 0.8])])
DOHS_NEED([METIS 5], [libmetis-dev],
          [DOHS_FIND_BY_LINKING([METIS], [-lmetis], [metis.h],
                                [idx_t o[METIS_NOPTIONS]; return METIS_SetDefaultOptions(o);])])
# A sanitizer brings its own malloc.
AS_IF([test "$SANITIZER" = no],
      [DOHS_NEED([jemalloc], [libjemalloc-dev], [DOHS_FIND_MODULE([JEMALLOC], [jemalloc])])],
      [JEMALLOC_CFLAGS= JEMALLOC_LIBS=])

DOHS_WANT([CHART_JS], [chart-js], [libjs-chart.js], [--html], [DOHS_FIND_CHART_JS])
DOHS_WANT([UNISTRING], [libunistring], [libunistring-dev], [the model flow],
          [DOHS_FIND_BY_LINKING([UNISTRING], [-lunistring], [uninorm.h], [return uc_composition('a', 'b');])])
DOHS_WANT([LIBCURL], [libcurl], [libcurl4-openssl-dev], [dohs-gateway and --controller rest],
          [DOHS_FIND_MODULE([LIBCURL], [libcurl >= 7.66])])
DOHS_WANT([MICROHTTPD], [microhttpd], [libmicrohttpd-dev], [dohs-gateway],
          [DOHS_FIND_MODULE([MICROHTTPD], [libmicrohttpd >= 0.9.71])])
DOHS_WANT([CUNIT], [cunit], [libcunit1-dev], [make check], [DOHS_FIND_MODULE([CUNIT], [cunit])])
DOHS_REPORT_MISSING
DOHS_WITH_RTI

AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([log], [m])

AC_CONFIG_FILES([Makefile dohs.pc dohs-mpi.pc dohs-dsmanager.pc])
AC_OUTPUT
DOHS_REPORT_LEFT_OUT
