# DOHS_TRY_FLAG(FLAG) adds FLAG to DOHS_CFLAGS if the compiler takes it.
AC_DEFUN([DOHS_TRY_FLAG], [
AC_MSG_CHECKING([whether $CC accepts $1])
dohs_saved_cflags=$CFLAGS
CFLAGS="$CFLAGS -Werror $1"
AC_LINK_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
               [AC_MSG_RESULT([yes])
                DOHS_CFLAGS="$DOHS_CFLAGS $1"],
               [AC_MSG_RESULT([no])])
CFLAGS=$dohs_saved_cflags])

# What holds whatever CFLAGS says. A fused multiply-add would make results depend on the processor.
AC_DEFUN([DOHS_COMPILER_FLAGS], [
DOHS_CFLAGS="-std=gnu11 -pthread -Wall -Wextra -ffp-contract=off -fvisibility=hidden"
DOHS_TRY_FLAG([-fno-semantic-interposition])
DOHS_TRY_FLAG([-fno-plt])
dnl Pairing two fields into a vector costs more than it saves, and stalls on the stores just made to them.
DOHS_TRY_FLAG([-fno-tree-slp-vectorize])
AC_SUBST([DOHS_CFLAGS])])

AC_DEFUN([DOHS_SANITIZER], [
AC_ARG_ENABLE([sanitizer],
              [AS_HELP_STRING([--enable-sanitizer=address|thread], [build with ASan and UBSan, or with TSan])],
              [SANITIZER=$enableval], [SANITIZER=no])
AS_CASE([$SANITIZER],
        [no], [SANITIZER_FLAGS=],
        [address], [SANITIZER_FLAGS="-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"],
        [thread], [SANITIZER_FLAGS="-fsanitize=thread"],
        [AC_MSG_ERROR([--enable-sanitizer takes address or thread, not $SANITIZER])])
AC_SUBST([SANITIZER])
AC_SUBST([SANITIZER_FLAGS])])

# Libtool records no run path for the folders in ld.so.conf, such as /usr/local/lib, though the loader finds
# nothing new there until ldconfig has run. Leave it out only for the folders that the loader always searches.
AC_DEFUN([DOHS_RUN_PATH], [
dohs_multiarch=`$CC -print-multiarch 2>/dev/null`
: "${lt_cv_sys_lib_dlsearch_path_spec=/lib /usr/lib /lib64 /usr/lib64 /lib/$dohs_multiarch /usr/lib/$dohs_multiarch}"
AS_CASE([$prefix], [/usr], [PC_RUN_PATH=], [PC_RUN_PATH='-Wl,-rpath,${libdir}'])
AC_SUBST([PC_RUN_PATH])])
