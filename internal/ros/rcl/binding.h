// What Go needs of ROS 2, and the few things that cgo cannot do itself.
#pragma once

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <rcl/error_handling.h>
#include <rcl/graph.h>
#include <rcl/rcl.h>
#include <rmw/rmw.h>
#include <rosidl_typesupport_introspection_c/message_introspection.h>

typedef rosidl_typesupport_introspection_c__MessageMembers members_t;

// Fast DDS prints its errors on standard output, among our results. This sends
// what C and C++ print there to standard error. Go writes to the descriptor
// itself, which freopen or dup2 would redirect too.
static inline void divert_stdout(void) {
#ifdef __GLIBC__
  fflush(stdout);
  stdout->_fileno = STDERR_FILENO;
#endif
}

// A middleware that hangs may hold a lock that its destructors wait for. Go runs
// those only in a build with the race detector, which ends through C's exit.
#ifdef __GLIBC__
static inline void exit_at_once(int status, void *unused) { _exit(status); }
static inline void skip_destructors(void) { on_exit(exit_at_once, NULL); }
#else
static inline void skip_destructors(void) {}
#endif

// cgo cannot call through a function pointer.

static inline const void *get_type_support(void *getter) {
  return ((const void *(*)(void))getter)();
}

static inline void *new_message(const members_t *members) {
  void *message = calloc(1, members->size_of_);
  members->init_function(message, ROSIDL_RUNTIME_C_MSG_INIT_ALL);
  return message;
}

static inline void free_message(const members_t *members, void *message) {
  members->fini_function(message);
  free(message);
}

// Go may lend its bytes for a call, but not inside a struct.

static inline rcl_serialized_message_t borrow(uint8_t *data, size_t size) {
  rcl_serialized_message_t message = {
      .buffer = data, .buffer_length = size, .buffer_capacity = size, .allocator = rcl_get_default_allocator()};
  return message;
}

static inline rcl_ret_t publish(const rcl_publisher_t *publisher, uint8_t *data, size_t size) {
  rcl_serialized_message_t message = borrow(data, size);
  return rcl_publish_serialized_message(publisher, &message, NULL);
}

static inline rcl_ret_t deserialize(uint8_t *data, size_t size, const rosidl_message_type_support_t *type, void *out) {
  rcl_serialized_message_t message = borrow(data, size);
  return rmw_deserialize(&message, type, out);
}

// Every message passes through here, so a wait crosses into C only once.
static inline rcl_ret_t refill_and_wait(rcl_wait_set_t *set, rcl_guard_condition_t *guard,
                                        rcl_subscription_t **subscriptions, size_t subscription_count,
                                        rcl_service_t **services, size_t service_count,
                                        rcl_client_t **clients, size_t client_count, int64_t timeout) {
  rcl_ret_t result;
  if (set->size_of_subscriptions == subscription_count && set->size_of_services == service_count &&
      set->size_of_clients == client_count) {
    result = rcl_wait_set_clear(set);
  } else {
    result = rcl_wait_set_resize(set, subscription_count, 1, 0, client_count, service_count, 0);
  }
  if (result == RCL_RET_OK) {
    result = rcl_wait_set_add_guard_condition(set, guard, NULL);
  }
  for (size_t i = 0; i < subscription_count && result == RCL_RET_OK; i++) {
    result = rcl_wait_set_add_subscription(set, subscriptions[i], NULL);
  }
  for (size_t i = 0; i < service_count && result == RCL_RET_OK; i++) {
    result = rcl_wait_set_add_service(set, services[i], NULL);
  }
  for (size_t i = 0; i < client_count && result == RCL_RET_OK; i++) {
    result = rcl_wait_set_add_client(set, clients[i], NULL);
  }
  return result == RCL_RET_OK ? rcl_wait(set, timeout) : result;
}

static inline rcl_ret_t wait_for_client(rcl_wait_set_t *set, rcl_client_t *client, int64_t timeout) {
  rcl_ret_t result = rcl_wait_set_clear(set);
  if (result == RCL_RET_OK) {
    result = rcl_wait_set_add_client(set, client, NULL);
  }
  return result == RCL_RET_OK ? rcl_wait(set, timeout) : result;
}
