! planner.c in Fortran, with the line spread over MPI ranks. It prints the same bytes.
!
!     mpifort dohs.f90 planner.f90 $(pkg-config --libs dohs-mpi) -o planner && mpiexec -n 3 ./planner line.so
module reporting
    use, intrinsic :: iso_c_binding
    implicit none
contains
    ! Runs on rank 0. A result other than 0 fails the run.
    integer(c_int) function print_order(user, time, port, order, size) bind(c)
        type(c_ptr), value :: user, port
        real(c_double), value :: time
        integer(c_int32_t), intent(in) :: order
        integer(c_size_t), value :: size

        print_order = merge(0, 1, size == c_sizeof(order))
        if (print_order == 0) print '(f8.3, " order ", i0, " done")', time, order
    end function
end module

program planner
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf
    use, intrinsic :: iso_fortran_env, only: error_unit
    use dohs
    use mpi
    use reporting
    implicit none

    integer, parameter :: shifts = 3, full_queue = 10
    real(c_double), parameter :: shift_hours = 8
    type(c_ptr) :: sim
    integer(c_int32_t), target :: orders = 0
    character(4096) :: model
    integer :: rank, shift, ignored

    if (command_argument_count() /= 1) error stop 'usage: planner line.so'
    call get_command_argument(1, model)
    call MPI_Init(ignored)
    call MPI_Comm_rank(MPI_COMM_WORLD, rank, ignored)
    sim = dohs_sim_create()
    if (.not. c_associated(sim)) error stop 'planner: out of memory'

    call check(dohs_sim_use_mpi_fortran(sim, MPI_COMM_WORLD))
    call dohs_sim_on_output(sim, c_funloc(print_order), c_null_ptr)
    call check(dohs_sim_load(sim, trim(model) // c_null_char))
    do shift = 0, shifts - 1
        call work_shift(shift * shift_hours)
    end do
    call check(dohs_sim_run(sim, ieee_value(shift_hours, ieee_positive_inf))) ! until the line is empty

    call dohs_sim_destroy(sim)
    call MPI_Finalize(ignored)

contains

    ! Every rank reads the same state, and so injects the same orders.
    subroutine work_shift(start)
        real(c_double), intent(in) :: start
        type(dohs_fifo), target :: queue
        integer :: i

        call check(dohs_sim_read_state(sim, 'cut' // c_null_char, c_loc(queue), c_sizeof(queue)))
        if (rank == 0) print '(f8.3, " ", i0, " waiting")', start, queue%count
        do i = queue%count + 1, full_queue
            orders = orders + 1
            call check(dohs_sim_inject(sim, start, 'order' // c_null_char, c_loc(orders), c_sizeof(orders)))
        end do
        call check(dohs_sim_advance(sim, start + shift_hours))
    end subroutine

    ! All ranks fail together, so they can end in good order.
    subroutine check(status)
        integer(c_int), intent(in) :: status

        if (status == dohs_ok) return
        if (rank == 0) write (error_unit, '("planner: ", a)') dohs_error_text(sim)
        call dohs_sim_destroy(sim)
        call MPI_Finalize(ignored)
        stop 1
    end subroutine
end program
