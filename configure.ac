AC_PREREQ([2.69])
AC_INIT([dohs], [0.0.1])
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
DOHS_NEED([HWLOC], [hwloc >= 2.0], [hwloc 2], [libhwloc-dev])
DOHS_NEED([JANSSON], [jansson], [Jansson], [libjansson-dev])
DOHS_NEED([XXHASH], [libxxhash >= 0.8], [xxHash 0.8], [libxxhash-dev])
DOHS_NEED([CUNIT], [cunit], [CUnit], [libcunit1-dev])
DOHS_NEED_BY_LINKING([METIS], [-lmetis], [METIS 5], [libmetis-dev],
                     [metis.h], [idx_t o[METIS_NOPTIONS]; return METIS_SetDefaultOptions(o);])
DOHS_NEED_BY_LINKING([UNISTRING], [-lunistring], [libunistring], [libunistring-dev],
                     [uninorm.h], [return uc_composition('a', 'b');])
DOHS_NEED_CHART_JS
# A sanitizer brings its own malloc.
AS_IF([test "$SANITIZER" = no],
      [DOHS_NEED([JEMALLOC], [jemalloc], [jemalloc], [libjemalloc-dev])],
      [JEMALLOC_CFLAGS= JEMALLOC_LIBS=])
DOHS_WANT([LIBCURL], [libcurl], [libcurl >= 7.66], [libcurl4-openssl-dev], [dohs-gateway and --controller rest])
DOHS_WANT([MICROHTTPD], [microhttpd], [libmicrohttpd >= 0.9.71], [libmicrohttpd-dev], [dohs-gateway])
DOHS_REPORT_MISSING
DOHS_WITH_RTI

AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([log], [m])

AC_CONFIG_FILES([Makefile dohs.pc dohs-mpi.pc])
AC_CONFIG_FILES([dohs-dsmanager.pc])
AC_OUTPUT
