! In situ analysis for simulations in Fortran 2018. catalyze.h describes each call and constant.
! Functions return a status. Text loses its trailing blanks, and blocks and levels count from 0, as in C.
module catalyze
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: catalyze_initialize, catalyze_finalize, catalyze_add_input, catalyze_add_pipeline, catalyze_error_message
  public :: catalyze_request, catalyze_coprocess, catalyze_overlaps, catalyze_wait, catalyze_allocate, catalyze_free
  public :: catalyze_select_input, catalyze_needs_input, catalyze_needs_field, catalyze_needs_grid
  public :: catalyze_begin_block, catalyze_begin_amr_block, catalyze_end_block, catalyze_composite
  public :: catalyze_image, catalyze_rectilinear_grid, catalyze_curvilinear_grid, catalyze_unstructured_grid
  public :: catalyze_poly_data, catalyze_table, catalyze_grid_array, catalyze_field, catalyze_text_field
  public :: catalyze_scalars, catalyze_vectors, catalyze_separate, catalyze_strided, catalyze_interior
  public :: coprocessorinitialize, coprocessoraddpipeline, requestdatadescription, needtocreategrid, coprocess
  public :: coprocessorfinalize, catalyze_status, catalyze_enable_live, coprocessoraddpythonscript
  public :: catalyze_declare, catalyze_steered, catalyze_result, catalyze_checkpoint

  integer, parameter, public :: &
    CATALYZE_OK = 0, CATALYZE_BAD_CALL = 1, CATALYZE_BAD_PIPELINE = 2, CATALYZE_STEP_FAILED = 3, &
    CATALYZE_NO_RUNTIME = 4, CATALYZE_NO_MEMORY = 5
  integer, parameter :: CATALYZE_NUMBER = 0, CATALYZE_WHOLE_NUMBER = 1, CATALYZE_SWITCH = 2
  integer, parameter, public :: &
    CATALYZE_INT8 = 1, CATALYZE_UINT8 = 2, CATALYZE_INT16 = 3, CATALYZE_UINT16 = 4, CATALYZE_INT32 = 5, &
    CATALYZE_UINT32 = 6, CATALYZE_INT64 = 7, CATALYZE_UINT64 = 8, CATALYZE_FLOAT32 = 9, CATALYZE_FLOAT64 = 10
  integer, parameter, public :: &
    CATALYZE_ACTIVE_SCALARS = 1, CATALYZE_ACTIVE_VECTORS = 2, CATALYZE_ACTIVE_NORMALS = 3, &
    CATALYZE_ACTIVE_TCOORDS = 4, CATALYZE_ACTIVE_TENSORS = 5, CATALYZE_ACTIVE_GLOBAL_IDS = 6, &
    CATALYZE_ACTIVE_PEDIGREE_IDS = 7, CATALYZE_ACTIVE_HIGHER_ORDER_DEGREES = 8, CATALYZE_ACTIVE_RATIONAL_WEIGHTS = 9
  integer, parameter, public :: CATALYZE_MAX_BUFFERS = 9
  integer, parameter, public :: &
    CATALYZE_MIXED_CELLS = 0, CATALYZE_VERTEX = 1, CATALYZE_POLY_VERTEX = 2, CATALYZE_LINE = 3, &
    CATALYZE_POLY_LINE = 4, CATALYZE_TRIANGLE = 5, CATALYZE_TRIANGLE_STRIP = 6, CATALYZE_POLYGON = 7, &
    CATALYZE_PIXEL = 8, CATALYZE_QUAD = 9, CATALYZE_TETRA = 10, CATALYZE_VOXEL = 11, CATALYZE_HEXAHEDRON = 12, &
    CATALYZE_WEDGE = 13, CATALYZE_PYRAMID = 14, CATALYZE_POLYHEDRON = 42, &
    CATALYZE_LAGRANGE_CURVE = 68, CATALYZE_LAGRANGE_TRIANGLE = 69, CATALYZE_LAGRANGE_QUAD = 70, &
    CATALYZE_LAGRANGE_TETRA = 71, CATALYZE_LAGRANGE_HEXAHEDRON = 72, CATALYZE_LAGRANGE_WEDGE = 73, &
    CATALYZE_BEZIER_CURVE = 75, CATALYZE_BEZIER_TRIANGLE = 76, CATALYZE_BEZIER_QUAD = 77, &
    CATALYZE_BEZIER_TETRA = 78, CATALYZE_BEZIER_HEXAHEDRON = 79, CATALYZE_BEZIER_WEDGE = 80
  integer, parameter, public :: &
    CATALYZE_MULTIBLOCK = 0, CATALYZE_MULTIPIECE = 1, CATALYZE_OVERLAPPING_AMR = 2, CATALYZE_NON_OVERLAPPING_AMR = 3
  integer, parameter, public :: &
    CATALYZE_POINTS = 0, CATALYZE_X = 1, CATALYZE_Y = 2, CATALYZE_Z = 3, CATALYZE_CONNECTIVITY = 4, &
    CATALYZE_OFFSETS = 5, CATALYZE_TYPES = 6, CATALYZE_FACES = 7, CATALYZE_FACE_OFFSETS = 8, &
    CATALYZE_CELL_FACE_OFFSETS = 9, CATALYZE_VERTS = 10, CATALYZE_VERT_OFFSETS = 11, CATALYZE_LINES = 12, &
    CATALYZE_LINE_OFFSETS = 13, CATALYZE_POLYS = 14, CATALYZE_POLY_OFFSETS = 15, CATALYZE_STRIPS = 16, &
    CATALYZE_STRIP_OFFSETS = 17, CATALYZE_POINT_GHOSTS = 18, CATALYZE_CELL_GHOSTS = 19
  integer, parameter, public :: &
    CATALYZE_POINT_DATA = 0, CATALYZE_CELL_DATA = 1, CATALYZE_FIELD_DATA = 2, CATALYZE_ROW_DATA = 3

  type, bind(c) :: result_array
    type(c_ptr) :: values
    integer(c_int) :: count, components
    integer(c_int64_t) :: step
    real(c_double) :: time
  end type

  type, bind(c), public :: catalyze_array
    integer(c_int) :: type, components, role, buffers
    integer(c_int64_t) :: shape(3), strides(3), component_stride
    type(c_ptr) :: values(CATALYZE_MAX_BUFFERS)
  end type

  ! As in the library's axes.h.
  integer, parameter :: NEEDS_PACKING = -1
  type, bind(c) :: shaped_array
    integer(c_int) :: type, components = 0, has_components = 0, axis = 0, has_axis = 0, is_numpy = 0, rank = 0
    integer(c_int64_t) :: extents(15) = 0, strides(15) = 0
    type(c_ptr) :: values = c_null_ptr
  end type

  type, bind(c) :: options
    type(c_ptr) :: output_directory = c_null_ptr, runtime = c_null_ptr
    integer(c_int) :: overlap = 0, serial = 0, background_writing = 0, queue_megabytes = 0
    real(c_double) :: time_limit = 0, max_overhead = 0
    integer(c_int) :: restarts = 0, cost_report = 0
  end type

  ! Each takes an array of any rank, whose shape says where its components are, or a catalyze_array.
  interface catalyze_grid_array
    procedure grid_array_layout, grid_array_int8, grid_array_int16, grid_array_int32, grid_array_int64
    procedure grid_array_float32, grid_array_float64
  end interface

  interface catalyze_field
    procedure field_layout, field_int8, field_int16, field_int32, field_int64, field_float32, field_float64
  end interface

  interface catalyze_request
    procedure request_int32, request_int64
  end interface

  ! The type of the default says what kind of value it is: a double, a list of them, an integer or a logical.
  interface catalyze_declare
    procedure declare_number, declare_list, declare_integer, declare_switch
  end interface

  interface catalyze_steered
    procedure steered_number, steered_list, steered_integer, steered_switch
  end interface

  abstract interface
    subroutine plain_subroutine() bind(c)
    end subroutine

    integer(c_int) function plain_function() bind(c)
      import
    end function

    integer(c_int) function text_function(text) bind(c)
      import
      character(kind=c_char), intent(in) :: text(*)
    end function

    integer(c_int) function number_function(number) bind(c)
      import
      integer(c_int), value :: number
    end function

    integer(c_int) function extent_function(extent, whole_extent) bind(c)
      import
      integer(c_int), intent(in) :: extent(6)
      integer(c_int), intent(in), optional :: whole_extent(6)
    end function
  end interface

  procedure(plain_subroutine), bind(c) :: coprocessorinitialize, coprocess, coprocessorfinalize
  procedure(plain_function), bind(c) :: catalyze_finalize, catalyze_coprocess, catalyze_wait, catalyze_status
  procedure(plain_function), bind(c) :: catalyze_end_block, catalyze_table, catalyze_checkpoint
  procedure(number_function), bind(c) :: catalyze_composite, catalyze_poly_data
  procedure(extent_function), bind(c) :: catalyze_rectilinear_grid, catalyze_curvilinear_grid
  procedure(plain_function), bind(c, name="catalyze_overlaps") :: c_overlaps
  procedure(plain_function), bind(c, name="catalyze_needs_input") :: c_needs_input
  procedure(plain_function), bind(c, name="catalyze_needs_grid") :: c_needs_grid
  procedure(text_function), bind(c, name="catalyze_needs_field") :: c_needs_field
  procedure(text_function), bind(c, name="catalyze_add_input") :: c_add_input
  procedure(text_function), bind(c, name="catalyze_select_input") :: c_select_input

  interface
    subroutine coprocessoraddpipeline(source, length) bind(c)
      import
      character(kind=c_char), intent(in) :: source(*)
      integer(c_int), intent(in) :: length
    end subroutine

    subroutine coprocessoraddpythonscript(source, length) bind(c)
      import
      character(kind=c_char), intent(in) :: source(*)
      integer(c_int), intent(in) :: length
    end subroutine

    subroutine requestdatadescription(step, time, due) bind(c)
      import
      integer(c_int), intent(in) :: step
      real(c_double), intent(in) :: time
      integer(c_int), intent(out) :: due
    end subroutine

    subroutine needtocreategrid(need) bind(c)
      import
      integer(c_int), intent(out) :: need
    end subroutine

    integer(c_int) function catalyze_image(extent, whole_extent, origin, spacing, direction) bind(c)
      import
      integer(c_int), intent(in) :: extent(6)
      integer(c_int), intent(in), optional :: whole_extent(6)
      real(c_double), intent(in), optional :: origin(3), spacing(3), direction(9)
    end function

    integer(c_int) function catalyze_unstructured_grid(cell_type, first_index) bind(c)
      import
      integer(c_int), value :: cell_type, first_index
    end function

    integer(c_int) function catalyze_begin_amr_block(level, number) bind(c)
      import
      integer(c_int), value :: level, number
    end function

    integer(c_int) function catalyze_allocate(bytes, memory) bind(c)
      import
      integer(c_size_t), value :: bytes
      type(c_ptr), intent(out) :: memory
    end function

    integer(c_int) function catalyze_free(memory) bind(c)
      import
      type(c_ptr), value :: memory
    end function

    type(catalyze_array) function catalyze_scalars(type, values, count) bind(c)
      import
      integer(c_int), value :: type
      type(c_ptr), value :: values
      integer(c_int64_t), value :: count
    end function

    type(catalyze_array) function catalyze_vectors(type, values, tuples, components) bind(c)
      import
      integer(c_int), value :: type, components
      type(c_ptr), value :: values
      integer(c_int64_t), value :: tuples
    end function

    type(catalyze_array) function catalyze_separate(type, buffers, tuples, components) bind(c)
      import
      integer(c_int), value :: type, components
      type(c_ptr), intent(in) :: buffers(*)
      integer(c_int64_t), value :: tuples
    end function

    type(catalyze_array) function catalyze_strided(array, bytes) bind(c)
      import
      type(catalyze_array), value :: array
      integer(c_int64_t), value :: bytes
    end function

    type(catalyze_array) function catalyze_interior(array, dimensions, halo) bind(c)
      import
      type(catalyze_array), value :: array
      integer(c_int), intent(in) :: dimensions(3), halo(3)
    end function

    integer(c_int) function grid_array_layout(part, array) bind(c, name="catalyze_grid_array")
      import
      integer(c_int), value :: part
      type(catalyze_array), value :: array
    end function

    integer(c_int) function c_field(association, name, array) bind(c, name="catalyze_field")
      import
      integer(c_int), value :: association
      character(kind=c_char), intent(in) :: name(*)
      type(catalyze_array), value :: array
    end function

    integer(c_int) function c_arrange_part(part, given, array) bind(c, name="catalyze_arrange_part")
      import
      integer(c_int), value :: part
      type(shaped_array), intent(in) :: given
      type(catalyze_array), intent(out) :: array
    end function

    integer(c_int) function c_arrange_field(association, name, given, array) bind(c, name="catalyze_arrange_field")
      import
      integer(c_int), value :: association
      character(kind=c_char), intent(in) :: name(*)
      type(shaped_array), intent(in) :: given
      type(catalyze_array), intent(out) :: array
    end function

    subroutine c_pack(given, room) bind(c, name="catalyze_pack")
      import
      type(shaped_array), intent(inout) :: given
      type(c_ptr), value :: room
    end subroutine

    integer(c_int) function c_text_field(association, name, text) bind(c, name="catalyze_text_field")
      import
      integer(c_int), value :: association
      character(kind=c_char), intent(in) :: name(*), text(*)
    end function

    integer(c_int) function c_begin_block(number, name) bind(c, name="catalyze_begin_block")
      import
      integer(c_int), value :: number
      character(kind=c_char), intent(in) :: name(*)
    end function

    integer(c_int) function c_enable_live(file, wait) bind(c, name="catalyze_enable_live")
      import
      character(kind=c_char), intent(in) :: file(*)
      real(c_double), value :: wait
    end function

    integer(c_int) function c_initialize(given) bind(c, name="catalyze_initialize")
      import
      type(options), intent(in) :: given
    end function

    integer(c_int) function c_initialize_on(communicator, given) bind(c, name="catalyze_initialize_on")
      import
      integer(c_int), value :: communicator
      type(options), intent(in) :: given
    end function

    integer(c_int) function c_add_pipeline(source, parameters) bind(c, name="catalyze_add_pipeline")
      import
      character(kind=c_char), intent(in) :: source(*), parameters(*)
    end function

    integer(c_int) function c_request(step, time, force, due) bind(c, name="catalyze_request")
      import
      integer(c_int64_t), value :: step
      real(c_double), value :: time
      integer(c_int), value :: force
      integer(c_int), intent(out) :: due
    end function

    integer(c_int) function c_declare(name, kind, defaults, count, min, max, description) bind(c, name="catalyze_declare")
      import
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: kind, count
      real(c_double), intent(in) :: defaults(*)
      real(c_double), value :: min, max
      type(c_ptr), value :: description
    end function

    integer(c_int) function c_steered(name, values, count) bind(c, name="catalyze_steered")
      import
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int), value :: count
    end function

    integer(c_int) function c_steered_integer(name, value) bind(c, name="catalyze_fortran_steered_integer")
      import
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), intent(inout) :: value
    end function

    integer(c_int) function c_result(name, array, found) bind(c, name="catalyze_result")
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: array
      type(result_array), intent(out) :: found
    end function

    type(c_ptr) function c_error_message() bind(c, name="catalyze_error_message")
      import
    end function

    integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  function c_text(text, absent)
    character(*), intent(in), optional :: text, absent
    character(:, c_char), allocatable :: c_text
    c_text = c_null_char
    if (present(absent)) c_text = absent // c_null_char
    if (present(text)) c_text = trim(text) // c_null_char
  end function

  integer(c_int) function c_flag(flag)
    logical, intent(in), optional :: flag
    c_flag = 0
    if (present(flag)) c_flag = merge(1, 0, flag)
  end function

  function catalyze_error_message() result(message)
    character(:), allocatable :: message
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(c_error_message(), letters, [strlen(c_error_message())])
    message = transfer(letters, repeat(" ", size(letters)))
  end function

  ! With the module mpi_f08, give communicator%mpi_val.
  integer function catalyze_initialize(communicator, output_directory, runtime, overlap, serial, background_writing, &
                                       queue_megabytes, time_limit, max_overhead, restarts, cost_report) result(status)
    integer, intent(in), optional :: communicator, queue_megabytes, restarts
    real(c_double), intent(in), optional :: time_limit, max_overhead
    character(*), intent(in), optional :: output_directory, runtime
    logical, intent(in), optional :: overlap, serial, background_writing, cost_report
    character(:, c_char), allocatable, target :: output_text, runtime_text
    type(options) :: given
    output_text = c_text(output_directory)
    runtime_text = c_text(runtime)
    given = options(overlap=c_flag(overlap), serial=c_flag(serial), background_writing=c_flag(background_writing))
    if (present(queue_megabytes)) given%queue_megabytes = queue_megabytes
    if (present(time_limit)) given%time_limit = time_limit
    if (present(max_overhead)) given%max_overhead = max_overhead
    if (present(restarts)) given%restarts = merge(restarts, -1, restarts > 0)
    given%cost_report = c_flag(cost_report)
    if (present(output_directory)) given%output_directory = c_loc(output_text)
    if (present(runtime)) given%runtime = c_loc(runtime_text)
    if (present(communicator)) then
      status = c_initialize_on(communicator, given)
    else
      status = c_initialize(given)
    end if
  end function

  integer function catalyze_enable_live(file, wait) result(status)
    character(*), intent(in), optional :: file
    real(c_double), intent(in), optional :: wait
    real(c_double) :: seconds
    seconds = 0
    if (present(wait)) seconds = wait
    status = c_enable_live(c_text(file), seconds)
  end function

  integer function catalyze_add_input(name) result(status)
    character(*), intent(in) :: name
    status = c_add_input(c_text(name))
  end function

  integer function catalyze_add_pipeline(source, parameters) result(status)
    character(*), intent(in) :: source
    character(*), intent(in), optional :: parameters
    status = c_add_pipeline(c_text(source), c_text(parameters, absent="{}"))
  end function

  integer function declare_kind(name, kind, defaults, min, max, description) result(status)
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf
    character(*), intent(in) :: name
    integer, intent(in) :: kind
    real(c_double), intent(in) :: defaults(:)
    real(c_double), intent(in), optional :: min, max
    character(*), intent(in), optional :: description
    character(:, c_char), allocatable, target :: text
    real(c_double) :: least, most
    type(c_ptr) :: given
    most = ieee_value(most, ieee_positive_inf)
    least = -most
    if (present(min)) least = min
    if (present(max)) most = max
    text = c_text(description)
    given = c_null_ptr
    if (present(description)) given = c_loc(text)
    status = c_declare(c_text(name), kind, defaults, size(defaults), least, most, given)
  end function

  integer function declare_list(name, default, min, max, description) result(status)
    character(*), intent(in) :: name
    real(c_double), intent(in) :: default(:)
    real(c_double), intent(in), optional :: min, max
    character(*), intent(in), optional :: description
    status = declare_kind(name, CATALYZE_NUMBER, default, min, max, description)
  end function

  integer function declare_number(name, default, min, max, description) result(status)
    character(*), intent(in) :: name
    real(c_double), intent(in) :: default
    real(c_double), intent(in), optional :: min, max
    character(*), intent(in), optional :: description
    status = declare_kind(name, CATALYZE_NUMBER, [default], min, max, description)
  end function

  ! Without limits it has those of its type, so that no value can overflow it.
  integer function declare_integer(name, default, min, max, description) result(status)
    character(*), intent(in) :: name
    integer, intent(in) :: default
    integer, intent(in), optional :: min, max
    character(*), intent(in), optional :: description
    real(c_double) :: least, most
    most = huge(default)
    least = -most
    if (present(min)) least = min
    if (present(max)) most = max
    status = declare_kind(name, CATALYZE_WHOLE_NUMBER, [real(default, c_double)], least, most, description)
  end function

  integer function declare_switch(name, default, description) result(status)
    character(*), intent(in) :: name
    logical, intent(in) :: default
    character(*), intent(in), optional :: description
    status = declare_kind(name, CATALYZE_SWITCH, [real(c_flag(default), c_double)], description=description)
  end function

  ! Each leaves the value as it is if it fails.
  integer function steered_list(name, value) result(status)
    character(*), intent(in) :: name
    real(c_double), intent(inout) :: value(:)
    status = c_steered(c_text(name), value, size(value))
  end function

  integer function steered_number(name, value) result(status)
    character(*), intent(in) :: name
    real(c_double), intent(inout) :: value
    real(c_double) :: numbers(1)
    status = steered_list(name, numbers)
    if (status == CATALYZE_OK) value = numbers(1)
  end function

  integer function steered_integer(name, value) result(status)
    character(*), intent(in) :: name
    integer, intent(inout) :: value
    integer(c_int) :: number
    status = c_steered_integer(c_text(name), number)
    if (status == CATALYZE_OK) value = number
  end function

  integer function steered_switch(name, value) result(status)
    character(*), intent(in) :: name
    logical, intent(inout) :: value
    real(c_double) :: numbers(1)
    status = steered_list(name, numbers)
    if (status == CATALYZE_OK) value = abs(numbers(1)) > 0
  end function

  ! `values` has a column for each tuple, and none until the result's output has run.
  integer function catalyze_result(name, values, array, step, time) result(status)
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out) :: values(:, :)
    character(*), intent(in), optional :: array
    integer(c_int64_t), intent(out), optional :: step
    real(c_double), intent(out), optional :: time
    character(:, c_char), allocatable, target :: text
    real(c_double), pointer :: numbers(:, :)
    type(result_array) :: found
    type(c_ptr) :: given
    text = c_text(array)
    given = c_null_ptr
    if (present(array)) given = c_loc(text)
    status = c_result(c_text(name), given, found)
    if (present(step)) step = found%step
    if (present(time)) time = found%time
    if (found%count == 0) then
      allocate (values(0, 0))
    else
      call c_f_pointer(found%values, numbers, [found%components, found%count / found%components])
      values = numbers
    end if
  end function

  integer function request_int64(step, time, due, force) result(status)
    integer(c_int64_t), intent(in) :: step
    real(c_double), intent(in) :: time
    logical, intent(out) :: due
    logical, intent(in), optional :: force
    integer(c_int) :: answer
    status = c_request(step, time, c_flag(force), answer)
    due = answer /= 0
  end function

  integer function request_int32(step, time, due, force) result(status)
    integer(c_int32_t), intent(in) :: step
    real(c_double), intent(in) :: time
    logical, intent(out) :: due
    logical, intent(in), optional :: force
    status = request_int64(int(step, c_int64_t), time, due, force)
  end function

  logical function catalyze_overlaps()
    catalyze_overlaps = c_overlaps() /= 0
  end function

  integer function catalyze_select_input(name) result(status)
    character(*), intent(in) :: name
    status = c_select_input(c_text(name))
  end function

  logical function catalyze_needs_input()
    catalyze_needs_input = c_needs_input() /= 0
  end function

  logical function catalyze_needs_field(name)
    character(*), intent(in) :: name
    catalyze_needs_field = c_needs_field(c_text(name)) /= 0
  end function

  logical function catalyze_needs_grid()
    catalyze_needs_grid = c_needs_grid() /= 0
  end function

  integer function catalyze_begin_block(number, name) result(status)
    integer, intent(in) :: number
    character(*), intent(in), optional :: name
    status = c_begin_block(number, c_text(name))
  end function

  integer function catalyze_text_field(association, name, text) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name, text
    status = c_text_field(association, c_text(name), c_text(text))
  end function

  integer function field_layout(association, name, array) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    type(catalyze_array), intent(in) :: array
    status = c_field(association, c_text(name), array)
  end function

  integer(c_intptr_t) function address(value)
    type(*), intent(in), target :: value
    address = transfer(c_loc(value), address)
  end function

  ! Of the value that follows the first along this axis, or with 0 of the first.
  integer(c_intptr_t) function address_at(values, axis)
    class(*), intent(in), target :: values(..)
    integer, intent(in) :: axis
    integer :: i(0:15)
    i = 0
    i(axis) = 1
    address_at = 0
    ! The lower bounds should all be 1, but with gfortran they are 0 for a function's result.
    select rank (values)
    rank (0)
      address_at = address(values)
    rank (1)
      i(1:1) = i(1:1) + lbound(values)
      address_at = address(values(i(1)))
    rank (2)
      i(1:2) = i(1:2) + lbound(values)
      address_at = address(values(i(1), i(2)))
    rank (3)
      i(1:3) = i(1:3) + lbound(values)
      address_at = address(values(i(1), i(2), i(3)))
    rank (4)
      i(1:4) = i(1:4) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4)))
    rank (5)
      i(1:5) = i(1:5) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5)))
    rank (6)
      i(1:6) = i(1:6) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6)))
    rank (7)
      i(1:7) = i(1:7) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7)))
    rank (8)
      i(1:8) = i(1:8) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8)))
    rank (9)
      i(1:9) = i(1:9) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9)))
    rank (10)
      i(1:10) = i(1:10) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10)))
    rank (11)
      i(1:11) = i(1:11) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), &
                                  i(11)))
    rank (12)
      i(1:12) = i(1:12) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), &
                                  i(11), i(12)))
    rank (13)
      i(1:13) = i(1:13) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), &
                                  i(11), i(12), i(13)))
    rank (14)
      i(1:14) = i(1:14) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), &
                                  i(11), i(12), i(13), i(14)))
    rank (15)
      i(1:15) = i(1:15) + lbound(values)
      address_at = address(values(i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), i(10), &
                                  i(11), i(12), i(13), i(14), i(15)))
    end select
  end function

  ! No dummy is declared contiguous, since gfortran would then copy every array that a plain pointer leads to.
  type(shaped_array) function shaped(type, values, components, axis)
    integer, intent(in) :: type
    class(*), intent(in), target :: values(..)
    integer, intent(in), optional :: components, axis
    integer :: at
    shaped = shaped_array(type=type, rank=rank(values))
    shaped%has_components = c_flag(present(components))
    shaped%has_axis = c_flag(present(axis))
    if (present(components)) shaped%components = components
    if (present(axis)) shaped%axis = axis
    ! gfortran gives some empty arrays the extent -1.
    shaped%extents(:rank(values)) = max(shape(values, c_int64_t), 0_c_int64_t)
    if (any(shaped%extents(:rank(values)) == 0)) return
    shaped%values = transfer(address_at(values, 0), shaped%values)
    do at = 1, rank(values)
      if (shaped%extents(at) > 1) shaped%strides(at) = address_at(values, at) - address_at(values, 0)
    end do
  end function

  ! Given an array of unknown rank for a class(*), gfortran reads a descriptor of 15 axes, and so past the end of the
  ! caller's. These name the rank first, up to the 7 axes of Fortran 2003.
  type(shaped_array) function shaped_int8(values, components, axis) result(given)
    integer(c_int8_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, axis
    select rank (values)
    rank (0); given = shaped(CATALYZE_INT8, values, components, axis)
    rank (1); given = shaped(CATALYZE_INT8, values, components, axis)
    rank (2); given = shaped(CATALYZE_INT8, values, components, axis)
    rank (3); given = shaped(CATALYZE_INT8, values, components, axis)
    rank (4); given = shaped(CATALYZE_INT8, values, components, axis)
    rank (5); given = shaped(CATALYZE_INT8, values, components, axis)
    rank (6); given = shaped(CATALYZE_INT8, values, components, axis)
    rank (7); given = shaped(CATALYZE_INT8, values, components, axis)
    rank default; given = shaped(CATALYZE_INT8, values, components, axis)
    end select
  end function

  type(shaped_array) function shaped_int16(values, components, axis) result(given)
    integer(c_int16_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, axis
    select rank (values)
    rank (0); given = shaped(CATALYZE_INT16, values, components, axis)
    rank (1); given = shaped(CATALYZE_INT16, values, components, axis)
    rank (2); given = shaped(CATALYZE_INT16, values, components, axis)
    rank (3); given = shaped(CATALYZE_INT16, values, components, axis)
    rank (4); given = shaped(CATALYZE_INT16, values, components, axis)
    rank (5); given = shaped(CATALYZE_INT16, values, components, axis)
    rank (6); given = shaped(CATALYZE_INT16, values, components, axis)
    rank (7); given = shaped(CATALYZE_INT16, values, components, axis)
    rank default; given = shaped(CATALYZE_INT16, values, components, axis)
    end select
  end function

  type(shaped_array) function shaped_int32(values, components, axis) result(given)
    integer(c_int32_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, axis
    select rank (values)
    rank (0); given = shaped(CATALYZE_INT32, values, components, axis)
    rank (1); given = shaped(CATALYZE_INT32, values, components, axis)
    rank (2); given = shaped(CATALYZE_INT32, values, components, axis)
    rank (3); given = shaped(CATALYZE_INT32, values, components, axis)
    rank (4); given = shaped(CATALYZE_INT32, values, components, axis)
    rank (5); given = shaped(CATALYZE_INT32, values, components, axis)
    rank (6); given = shaped(CATALYZE_INT32, values, components, axis)
    rank (7); given = shaped(CATALYZE_INT32, values, components, axis)
    rank default; given = shaped(CATALYZE_INT32, values, components, axis)
    end select
  end function

  type(shaped_array) function shaped_int64(values, components, axis) result(given)
    integer(c_int64_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, axis
    select rank (values)
    rank (0); given = shaped(CATALYZE_INT64, values, components, axis)
    rank (1); given = shaped(CATALYZE_INT64, values, components, axis)
    rank (2); given = shaped(CATALYZE_INT64, values, components, axis)
    rank (3); given = shaped(CATALYZE_INT64, values, components, axis)
    rank (4); given = shaped(CATALYZE_INT64, values, components, axis)
    rank (5); given = shaped(CATALYZE_INT64, values, components, axis)
    rank (6); given = shaped(CATALYZE_INT64, values, components, axis)
    rank (7); given = shaped(CATALYZE_INT64, values, components, axis)
    rank default; given = shaped(CATALYZE_INT64, values, components, axis)
    end select
  end function

  type(shaped_array) function shaped_float32(values, components, axis) result(given)
    real(c_float), intent(in), target :: values(..)
    integer, intent(in), optional :: components, axis
    select rank (values)
    rank (0); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank (1); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank (2); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank (3); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank (4); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank (5); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank (6); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank (7); given = shaped(CATALYZE_FLOAT32, values, components, axis)
    rank default; given = shaped(CATALYZE_FLOAT32, values, components, axis)
    end select
  end function

  type(shaped_array) function shaped_float64(values, components, axis) result(given)
    real(c_double), intent(in), target :: values(..)
    integer, intent(in), optional :: components, axis
    select rank (values)
    rank (0); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank (1); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank (2); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank (3); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank (4); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank (5); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank (6); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank (7); given = shaped(CATALYZE_FLOAT64, values, components, axis)
    rank default; given = shaped(CATALYZE_FLOAT64, values, components, axis)
    end select
  end function

  ! Few sections need this: those with gaps along more than three axes of tuples, or within a tensor.
  subroutine pack_into(room, given)
    integer(c_int8_t), allocatable, target, intent(out) :: room(:)
    type(shaped_array), intent(inout) :: given
    type(catalyze_array) :: one
    one = catalyze_scalars(given%type, c_null_ptr, 1_c_int64_t)
    allocate (room(one%strides(1) * product(given%extents(:given%rank))))
    call c_pack(given, c_loc(room))
  end subroutine

  integer function grid_array_shaped(part, given) result(status)
    integer, intent(in) :: part
    type(shaped_array), value :: given
    integer(c_int8_t), allocatable, target :: room(:)
    type(catalyze_array) :: array
    status = c_arrange_part(part, given, array)
    if (status == NEEDS_PACKING) then
      call pack_into(room, given)
      status = c_arrange_part(part, given, array)
    end if
    if (status == CATALYZE_OK) status = grid_array_layout(part, array)
  end function

  integer function field_shaped(association, name, given, role) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    type(shaped_array), value :: given
    integer, intent(in), optional :: role
    integer(c_int8_t), allocatable, target :: room(:)
    type(catalyze_array) :: array
    status = c_arrange_field(association, c_text(name), given, array)
    if (status == NEEDS_PACKING) then
      call pack_into(room, given)
      status = c_arrange_field(association, c_text(name), given, array)
    end if
    if (status /= CATALYZE_OK) return
    if (present(role)) array%role = role
    status = field_layout(association, name, array)
  end function

  integer function grid_array_int8(part, values, components, component_axis) result(status)
    integer, intent(in) :: part
    integer(c_int8_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, component_axis
    status = grid_array_shaped(part, shaped_int8(values, components, component_axis))
  end function

  integer function grid_array_int16(part, values, components, component_axis) result(status)
    integer, intent(in) :: part
    integer(c_int16_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, component_axis
    status = grid_array_shaped(part, shaped_int16(values, components, component_axis))
  end function

  integer function grid_array_int32(part, values, components, component_axis) result(status)
    integer, intent(in) :: part
    integer(c_int32_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, component_axis
    status = grid_array_shaped(part, shaped_int32(values, components, component_axis))
  end function

  integer function grid_array_int64(part, values, components, component_axis) result(status)
    integer, intent(in) :: part
    integer(c_int64_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, component_axis
    status = grid_array_shaped(part, shaped_int64(values, components, component_axis))
  end function

  integer function grid_array_float32(part, values, components, component_axis) result(status)
    integer, intent(in) :: part
    real(c_float), intent(in), target :: values(..)
    integer, intent(in), optional :: components, component_axis
    status = grid_array_shaped(part, shaped_float32(values, components, component_axis))
  end function

  integer function grid_array_float64(part, values, components, component_axis) result(status)
    integer, intent(in) :: part
    real(c_double), intent(in), target :: values(..)
    integer, intent(in), optional :: components, component_axis
    status = grid_array_shaped(part, shaped_float64(values, components, component_axis))
  end function

  integer function field_int8(association, name, values, components, role, component_axis) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    integer(c_int8_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, role, component_axis
    status = field_shaped(association, name, shaped_int8(values, components, component_axis), role)
  end function

  integer function field_int16(association, name, values, components, role, component_axis) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    integer(c_int16_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, role, component_axis
    status = field_shaped(association, name, shaped_int16(values, components, component_axis), role)
  end function

  integer function field_int32(association, name, values, components, role, component_axis) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    integer(c_int32_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, role, component_axis
    status = field_shaped(association, name, shaped_int32(values, components, component_axis), role)
  end function

  integer function field_int64(association, name, values, components, role, component_axis) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in), target :: values(..)
    integer, intent(in), optional :: components, role, component_axis
    status = field_shaped(association, name, shaped_int64(values, components, component_axis), role)
  end function

  integer function field_float32(association, name, values, components, role, component_axis) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    real(c_float), intent(in), target :: values(..)
    integer, intent(in), optional :: components, role, component_axis
    status = field_shaped(association, name, shaped_float32(values, components, component_axis), role)
  end function

  integer function field_float64(association, name, values, components, role, component_axis) result(status)
    integer, intent(in) :: association
    character(*), intent(in) :: name
    real(c_double), intent(in), target :: values(..)
    integer, intent(in), optional :: components, role, component_axis
    status = field_shaped(association, name, shaped_float64(values, components, component_axis), role)
  end function
end module
