! The calls of dohs-sim(3) that planner.f90 makes. Others are declared in the same way.
! A simulation is a type(c_ptr), a status is an integer(c_int), and text ends with c_null_char.
module dohs
    use, intrinsic :: iso_c_binding
    implicit none

    integer(c_int), parameter :: dohs_ok = 0, dohs_failed = 1, dohs_usage = 2, dohs_interrupted = 3, &
                                 dohs_not_found = 4

    type, bind(c) :: dohs_fifo
        integer(c_int64_t) :: block
        integer(c_int32_t) :: count, first, capacity, item_size
    end type

    interface
        type(c_ptr) function dohs_sim_create() bind(c)
            import
        end function

        subroutine dohs_sim_destroy(sim) bind(c)
            import
            type(c_ptr), value :: sim
        end subroutine

        type(c_ptr) function dohs_sim_error(sim) bind(c)
            import
            type(c_ptr), value :: sim
        end function

        integer(c_int) function dohs_sim_use_mpi_fortran(sim, comm) bind(c)
            import
            type(c_ptr), value :: sim
            integer(c_int), value :: comm
        end function

        subroutine dohs_sim_on_output(sim, callback, user) bind(c)
            import
            type(c_ptr), value :: sim, user
            type(c_funptr), value :: callback
        end subroutine

        integer(c_int) function dohs_sim_load(sim, shared_object) bind(c)
            import
            type(c_ptr), value :: sim
            character(kind=c_char), intent(in) :: shared_object(*)
        end function

        integer(c_int) function dohs_sim_advance(sim, until) bind(c)
            import
            type(c_ptr), value :: sim
            real(c_double), value :: until
        end function

        integer(c_int) function dohs_sim_run(sim, until) bind(c)
            import
            type(c_ptr), value :: sim
            real(c_double), value :: until
        end function

        integer(c_int) function dohs_sim_inject(sim, time, port, data, size) bind(c)
            import
            type(c_ptr), value :: sim, data
            real(c_double), value :: time
            character(kind=c_char), intent(in) :: port(*)
            integer(c_size_t), value :: size
        end function

        integer(c_int) function dohs_sim_read_state(sim, path, state, size) bind(c)
            import
            type(c_ptr), value :: sim, state
            character(kind=c_char), intent(in) :: path(*)
            integer(c_size_t), value :: size
        end function
    end interface

contains

    ! dohs_sim_error as a Fortran string.
    function dohs_error_text(sim) result(text)
        type(c_ptr), intent(in) :: sim
        character(:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)

        call c_f_pointer(dohs_sim_error(sim), letters, [huge(0)])
        text = ''
        do while (letters(len(text) + 1) /= c_null_char)
            text = text // letters(len(text) + 1)
        end do
    end function
end module
