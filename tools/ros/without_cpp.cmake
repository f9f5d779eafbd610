# Leaves out the C++ side of an interface package. The wheels have no rclcpp to use it.
find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
list(FILTER AMENT_EXTENSIONS_rosidl_generate_idl_interfaces EXCLUDE REGEX "^[a-z_]+_cpp:")
include("${CMAKE_CURRENT_LIST_DIR}/unity.cmake")
