cmake_minimum_required(VERSION 3.16)
project(snn_agent)

find_package(ament_cmake REQUIRED)
find_package(rcl REQUIRED)
find_package(rosidl_typesupport_introspection_c REQUIRED)

# From 1.21 on, Go fetches the version that go.mod asks for. Ubuntu 22.04 has 1.18, and a newer one is often further
# along the PATH. The choice is not cached, so that installing one is enough. -DGO=PATH is tried first.
string(REPLACE ":" "/go;" candidates "$ENV{PATH}/go")
foreach(candidate ${GO} ${candidates})
  execute_process(COMMAND "${candidate}" version OUTPUT_VARIABLE reported ERROR_QUIET)
  if(NOT reported MATCHES "go([0-9]+\\.[0-9]+)")
    continue()
  elseif(CMAKE_MATCH_1 VERSION_GREATER_EQUAL 1.21)
    set(go "${candidate}")
    break()
  endif()
  set(too_old "; ${candidate} is Go ${CMAKE_MATCH_1}")
endforeach()
if(NOT go)
  message(FATAL_ERROR "snn_agent needs Go 1.21 or later on the PATH${too_old}. See https://go.dev/doc/install")
endif()

# The Go module is the whole clone, of which this package is one folder.
get_filename_component(package "${PROJECT_SOURCE_DIR}" REALPATH)
get_filename_component(module "${package}" DIRECTORY)

# cgo cannot use CMake's targets, so it is told the folders of their headers and libraries.
add_library(ros INTERFACE)
target_link_libraries(ros INTERFACE rcl::rcl rosidl_typesupport_introspection_c::rosidl_typesupport_introspection_c)
set(headers "$<REMOVE_DUPLICATES:$<TARGET_PROPERTY:ros,INTERFACE_INCLUDE_DIRECTORIES>>")
foreach(name rcl rcutils rmw rmw_implementation)
  list(APPEND libraries "${${name}_DIR}/../../../lib")
endforeach()
list(JOIN libraries ":" libraries)

# This runs in every build: Go knows best what is out of date.
set(binary "${PROJECT_BINARY_DIR}/snnagent")
add_custom_target(go_build ALL
  COMMAND "${CMAKE_COMMAND}" -E env CGO_ENABLED=1 "CC=${CMAKE_C_COMPILER}"
    "CGO_CPPFLAGS='-I$<JOIN:${headers},' '-I>'" "LIBRARY_PATH=${libraries}"
    "${CMAKE_COMMAND}" "-DGO=${go}" "-DOUTPUT=${binary}" -P "${package}/build.cmake"
  WORKING_DIRECTORY "${module}"
  VERBATIM)

install(PROGRAMS "${binary}" DESTINATION lib/${PROJECT_NAME})
install(DIRECTORY "${module}/launch" "${module}/config" DESTINATION share/${PROJECT_NAME})

# The binary runs as the node that it is named after.
function(install_alias path target)
  get_filename_component(folder "${path}" DIRECTORY)
  set(prefix "\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}")
  install(CODE "
    file(MAKE_DIRECTORY \"${prefix}/${folder}\")
    file(CREATE_LINK \"${target}\" \"${prefix}/${path}\" SYMBOLIC)")
endfunction()
install_alias(bin/snnagent ../lib/${PROJECT_NAME}/snnagent)
foreach(node gridworld perception semantic_memory decision motor recorder dashboard)
  install_alias(lib/${PROJECT_NAME}/${node} snnagent)
endforeach()

ament_package()
