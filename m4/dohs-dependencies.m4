# Missing dependencies are collected, so that one run of configure names them all.

# DOHS_MISSING(NAME, DEBIAN-PACKAGE)
AC_DEFUN([DOHS_MISSING], [
dohs_missing="$dohs_missing
  $1 (Debian package $2)"
dohs_packages="$dohs_packages $2"])

# Each DOHS_FIND_ macro sets dohs_found. Those for libraries substitute PREFIX_CFLAGS and PREFIX_LIBS, which the
# user may also set.

# DOHS_FIND_MODULE(PREFIX, PKG-CONFIG-MODULE)
AC_DEFUN([DOHS_FIND_MODULE], [PKG_CHECK_MODULES([$1], [$2], [dohs_found=yes], [dohs_found=no])])

# DOHS_FIND_BY_LINKING(PREFIX, LIBS, HEADER, CODE), for a library with no pkg-config file.
AC_DEFUN([DOHS_FIND_BY_LINKING], [
AC_ARG_VAR([$1_CFLAGS], [C compiler flags for $1])
AC_ARG_VAR([$1_LIBS], [linker flags for $1 (default $2)])
: "${$1_LIBS=$2}"
dohs_saved_cflags=$CFLAGS dohs_saved_libs=$LIBS
CFLAGS="$CFLAGS $$1_CFLAGS" LIBS="$$1_LIBS $LIBS"
AC_MSG_CHECKING([for $3 and $$1_LIBS])
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <$3>]], [[$4]])], [dohs_found=yes], [dohs_found=no])
AC_MSG_RESULT([$dohs_found])
CFLAGS=$dohs_saved_cflags LIBS=$dohs_saved_libs])

# The page of --html holds a copy of this file.
AC_DEFUN([DOHS_FIND_CHART_JS], [
AC_ARG_VAR([CHART_JS], [path of chart.min.js, from Chart.js 3.9 (default: Debian's)])
AS_IF([test -n "$CHART_JS"], [with_chart_js=yes], [CHART_JS=/usr/share/javascript/chart.js/chart.min.js])
AS_CASE([$CHART_JS], [/*], [], [CHART_JS=`pwd`/$CHART_JS])
AC_MSG_CHECKING([for $CHART_JS])
AS_IF([test -f "$CHART_JS"], [dohs_found=yes], [dohs_found=no])
AC_MSG_RESULT([$dohs_found])])

# DOHS_NEED(NAME, DEBIAN-PACKAGE, FIND)
AC_DEFUN([DOHS_NEED], [
$3
AS_IF([test "$dohs_found" = no], [DOHS_MISSING([$1], [$2])])])

# DOHS_WANT(PREFIX, OPTION, DEBIAN-PACKAGE, WHAT-NEEDS-IT, FIND), for what is used if it is there.
# --with-OPTION insists on it. HAVE_PREFIX is both a macro and a conditional.
AC_DEFUN([DOHS_WANT], [
AC_ARG_WITH([$2], [AS_HELP_STRING([--without-$2], [leave out $4])])
dohs_found=no
AS_IF([test "$AS_TR_SH([with_$2])" != no], [$5])
AS_IF([test "$dohs_found" = yes], [AC_DEFINE([HAVE_$1], [1], [For $4.])],
      [test "$AS_TR_SH([with_$2])" = yes], [DOHS_MISSING([$2], [$3])],
      [dohs_left_out="$dohs_left_out
  $4, for want of $2 (Debian package $3)"])
AM_CONDITIONAL([HAVE_$1], [test "$dohs_found" = yes])])

# Where several MPIs are installed, the plain names of the programs may belong to another one.
AC_DEFUN([DOHS_NEED_MPI], [
AC_ARG_WITH([mpi], [AS_HELP_STRING([--with-mpi=mpich|openmpi], [the MPI to build with (default mpich)])],
            [], [with_mpi=mpich])
AS_CASE([$with_mpi],
        [mpich], [dohs_mpi_module=mpich dohs_mpi_name=MPICH],
        [openmpi], [dohs_mpi_module=ompi-c dohs_mpi_name='Open MPI'],
        [AC_MSG_ERROR([--with-mpi takes mpich or openmpi, not $with_mpi])])
DOHS_NEED([$dohs_mpi_name, or another MPI by --with-mpi], [lib$with_mpi-dev],
          [DOHS_FIND_MODULE([MPI], [$dohs_mpi_module])])
AC_SUBST([MPI_NAME], [$with_mpi])
AC_ARG_VAR([MPIEXEC], [that MPI's launcher, for the tests and dohs-mpi.pc])
AC_CHECK_PROGS([MPIEXEC], [mpiexec.$with_mpi mpiexec], [mpiexec])
AC_ARG_VAR([MPIFC], [that MPI's Fortran compiler, for the tests and dohs-mpi.pc])
AC_CHECK_PROGS([MPIFC], [mpifort.$with_mpi mpifort], [mpifort])])

AC_DEFUN([DOHS_REPORT_MISSING], [
AS_IF([test -n "$dohs_missing"], [AC_MSG_ERROR([these dependencies are missing:$dohs_missing
On Debian: apt-get install$dohs_packages])])])

AC_DEFUN([DOHS_REPORT_LEFT_OUT], [
AS_IF([test -n "$dohs_left_out"], [AC_MSG_NOTICE([leaving out:$dohs_left_out])])])
