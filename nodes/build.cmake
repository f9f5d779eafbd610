# Builds the Go module in the working directory with GO, into OUTPUT.
#
# Go's own version stamp is off, because it fails the build if the clone belongs to another user, as a workspace that is
# mounted in a container does. Git reads such a clone if it is named outright.
execute_process(COMMAND git --git-dir=.git describe --tags --always
  OUTPUT_VARIABLE revision OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)

execute_process(
  COMMAND "${GO}" build -tags ros2 -buildvcs=false -ldflags "-X main.revision=${revision}" -o "${OUTPUT}" ./cmd/snnagent
  RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "${GO} build failed: ${status}")
endif()
