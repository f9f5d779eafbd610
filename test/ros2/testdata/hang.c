// A middleware that hangs as a node leaves, with a lock that its destructors need.
#include <stdlib.h>
#include <unistd.h>

static void hang(void) {
  for (;;) {
    pause();
  }
}

int rcl_node_fini(void *node) {
  atexit(hang);
  hang();
  return 0;
}
