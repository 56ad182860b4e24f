# An RTI is optional, and never looked for unasked. RTIs have no common pkg-config file, but the standard
# names their headers and libraries.
AC_DEFUN([DOHS_WITH_RTI], [
AC_ARG_WITH([rti], [AS_HELP_STRING([--with-rti@<:@=PREFIX@:>@], [build HLA support on this IEEE 1516e RTI])],
            [], [with_rti=no])
AC_ARG_VAR([RTI_CFLAGS], [C++ compiler flags for the RTI, in place of those for PREFIX])
AC_ARG_VAR([RTI_LIBS], [linker flags for the RTI, likewise])
AS_IF([test "$with_rti" != no], [
    AS_CASE([$with_rti], [yes], [with_rti=/usr/local], [/*], [], [with_rti=`pwd`/$with_rti])
    dohs_rti_lib=$with_rti/lib
    for dohs_folder in "$with_rti/lib64" "$with_rti/lib/$dohs_multiarch"; do
        test -e "$dohs_folder/librti1516e.so" && dohs_rti_lib=$dohs_folder
    done
    : "${RTI_CFLAGS=-isystem $with_rti/include/rti1516e -I$with_rti/include}"
    dnl The two libraries need each other, and only the first is called from outside.
    : "${RTI_LIBS=-L$dohs_rti_lib -Wl,-rpath,$dohs_rti_lib -Wl,--push-state,--no-as-needed,-lrti1516e,-lfedtime1516e,--pop-state}"
    dohs_saved_cxxflags=$CXXFLAGS dohs_saved_libs=$LIBS
    CXXFLAGS="$CXXFLAGS -std=c++11 $RTI_CFLAGS" LIBS="$RTI_LIBS $LIBS"
    AC_LANG_PUSH([C++])
    AC_MSG_CHECKING([for an IEEE 1516e RTI])
    AC_LINK_IFELSE(
        [AC_LANG_PROGRAM([[#include <RTI/RTI1516.h>]], [[rti1516e::RTIambassadorFactory().createRTIambassador();]])],
        [AC_MSG_RESULT([yes])],
        [AC_MSG_RESULT([no])
         AC_MSG_ERROR([found no RTI under $with_rti that $CXX can link: it needs RTI/RTI1516.h, librti1516e and
libfedtime1516e. For another layout, set RTI_CFLAGS and RTI_LIBS.])])
    AC_LANG_POP([C++])
    CXXFLAGS=$dohs_saved_cxxflags LIBS=$dohs_saved_libs
    RTI_DEFINES=-DHAVE_RTI])
AC_SUBST([RTI_DEFINES])
AC_SUBST([RTI_PREFIX], [$with_rti])
AM_CONDITIONAL([HAVE_RTI], [test "$with_rti" != no])])
