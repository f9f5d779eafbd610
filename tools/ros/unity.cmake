# Compiles most type supports as one file each, which halves the build of an
# interface package. In the rest of the generated code, merged files clash.
function(merge_type_supports)
  get_directory_property(targets BUILDSYSTEM_TARGETS)
  list(FILTER targets INCLUDE REGEX "^${PROJECT_NAME}__rosidl_typesupport_(fastrtps_)?(c|cpp)$")
  set_target_properties(${targets} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()
cmake_language(DEFER CALL merge_type_supports)
