! The guide's calls, as old Fortran makes them: with no interface.
program no_module
  implicit none
  character(80) :: pipeline = "pipeline.json"
  integer :: step, due, need
  call coprocess()
  call coprocessorinitialize()
  call coprocessoraddpipeline(pipeline, len(pipeline))
  do step = 1, 4
    call requestdatadescription(step, 0.5d0 * step, due)
    call needtocreategrid(need)
    print "(2i1)", due, need
    if (due /= 0) call coprocess()
  end do
  call coprocessorfinalize()
end program
