# Missing dependencies are collected, so that one run of configure names them all.

# DOHS_MISSING(NAME, DEBIAN-PACKAGE)
AC_DEFUN([DOHS_MISSING], [
dohs_missing="$dohs_missing
  $1 (Debian package $2)"
dohs_packages="$dohs_packages $2"])

# DOHS_NEED(PREFIX, PKG-CONFIG-MODULE, NAME, DEBIAN-PACKAGE)
# Substitutes PREFIX_CFLAGS and PREFIX_LIBS, which the user may also set.
AC_DEFUN([DOHS_NEED], [PKG_CHECK_MODULES([$1], [$2], [], [DOHS_MISSING([$3], [$4])])])

# METIS has no pkg-config file.
AC_DEFUN([DOHS_NEED_METIS], [
AC_ARG_VAR([METIS_CFLAGS], [C compiler flags for METIS])
AC_ARG_VAR([METIS_LIBS], [linker flags for METIS (default -lmetis)])
: "${METIS_LIBS=-lmetis}"
dohs_saved_cflags=$CFLAGS dohs_saved_libs=$LIBS
CFLAGS="$CFLAGS $METIS_CFLAGS" LIBS="$METIS_LIBS $LIBS"
AC_MSG_CHECKING([for METIS])
AC_LINK_IFELSE(
    [AC_LANG_PROGRAM([[#include <metis.h>]], [[idx_t o[METIS_NOPTIONS]; return METIS_SetDefaultOptions(o);]])],
    [AC_MSG_RESULT([yes])],
    [AC_MSG_RESULT([no])
     DOHS_MISSING([METIS 5], [libmetis-dev])])
CFLAGS=$dohs_saved_cflags LIBS=$dohs_saved_libs])

AC_DEFUN([DOHS_REPORT_MISSING], [
AS_IF([test -n "$dohs_missing"], [AC_MSG_ERROR([these dependencies are missing:$dohs_missing
On Debian: apt-get install$dohs_packages])])])
