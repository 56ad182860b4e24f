# Missing dependencies are collected, so that one run of configure names them all.

# DOHS_MISSING(NAME, DEBIAN-PACKAGE)
AC_DEFUN([DOHS_MISSING], [
dohs_missing="$dohs_missing
  $1 (Debian package $2)"
dohs_packages="$dohs_packages $2"])

# DOHS_NEED(PREFIX, PKG-CONFIG-MODULE, NAME, DEBIAN-PACKAGE)
# Substitutes PREFIX_CFLAGS and PREFIX_LIBS, which the user may also set.
AC_DEFUN([DOHS_NEED], [PKG_CHECK_MODULES([$1], [$2], [], [DOHS_MISSING([$3], [$4])])])

# DOHS_WANT(PREFIX, OPTION, PKG-CONFIG-MODULE, DEBIAN-PACKAGE, WHAT-NEEDS-IT)
# The same for a library that is used if it is there. HAVE_PREFIX is both a macro and a conditional.
AC_DEFUN([DOHS_WANT], [
AC_ARG_WITH([$2], [AS_HELP_STRING([--without-$2], [leave out $5])])
dohs_found=no
AS_IF([test "$with_$2" != no], [PKG_CHECK_MODULES([$1], [$3], [dohs_found=yes], [:])])
AS_IF([test "$dohs_found" = yes], [AC_DEFINE([HAVE_$1], [1], [For $5.])],
      [test "$with_$2" = yes], [DOHS_MISSING([$2], [$4])],
      [AC_MSG_NOTICE([leaving out $5, for want of $2 (Debian package $4)])])
AM_CONDITIONAL([HAVE_$1], [test "$dohs_found" = yes])])

# Where several MPIs are installed, the plain names of the programs may belong to another one.
AC_DEFUN([DOHS_NEED_MPI], [
AC_ARG_WITH([mpi], [AS_HELP_STRING([--with-mpi=mpich|openmpi], [the MPI to build with (default mpich)])],
            [], [with_mpi=mpich])
AS_CASE([$with_mpi],
        [mpich], [dohs_mpi_module=mpich dohs_mpi_name=MPICH],
        [openmpi], [dohs_mpi_module=ompi-c dohs_mpi_name='Open MPI'],
        [AC_MSG_ERROR([--with-mpi takes mpich or openmpi, not $with_mpi])])
DOHS_NEED([MPI], [$dohs_mpi_module], [$dohs_mpi_name], [lib$with_mpi-dev])
AC_SUBST([MPI_NAME], [$with_mpi])
AC_ARG_VAR([MPIEXEC], [that MPI's launcher, for the tests and dohs-mpi.pc])
AC_CHECK_PROGS([MPIEXEC], [mpiexec.$with_mpi mpiexec], [mpiexec])
AC_ARG_VAR([MPIFC], [that MPI's Fortran compiler, for the tests and dohs-mpi.pc])
AC_CHECK_PROGS([MPIFC], [mpifort.$with_mpi mpifort], [mpifort])])

# DOHS_NEED_BY_LINKING(PREFIX, LIBS, NAME, DEBIAN-PACKAGE, HEADER, CODE), for a library with no pkg-config file.
AC_DEFUN([DOHS_NEED_BY_LINKING], [
AC_ARG_VAR([$1_CFLAGS], [C compiler flags for $3])
AC_ARG_VAR([$1_LIBS], [linker flags for $3 (default $2)])
: "${$1_LIBS=$2}"
dohs_saved_cflags=$CFLAGS dohs_saved_libs=$LIBS
CFLAGS="$CFLAGS $$1_CFLAGS" LIBS="$$1_LIBS $LIBS"
AC_MSG_CHECKING([for $3])
AC_LINK_IFELSE(
    [AC_LANG_PROGRAM([[#include <$5>]], [[$6]])],
    [AC_MSG_RESULT([yes])],
    [AC_MSG_RESULT([no])
     DOHS_MISSING([$3], [$4])])
CFLAGS=$dohs_saved_cflags LIBS=$dohs_saved_libs])

# The page of --html holds a copy of this file.
AC_DEFUN([DOHS_NEED_CHART_JS], [
AC_ARG_VAR([CHART_JS], [absolute path of chart.min.js, from Chart.js 3.9 (default: Debian's)])
: "${CHART_JS=/usr/share/javascript/chart.js/chart.min.js}"
AC_MSG_CHECKING([for Chart.js])
AS_IF([test -f "$CHART_JS"],
      [AC_MSG_RESULT([$CHART_JS])],
      [AC_MSG_RESULT([no])
       DOHS_MISSING([Chart.js 3.9, or its file in CHART_JS], [libjs-chart.js])])])

AC_DEFUN([DOHS_REPORT_MISSING], [
AS_IF([test -n "$dohs_missing"], [AC_MSG_ERROR([these dependencies are missing:$dohs_missing
On Debian: apt-get install$dohs_packages])])])
