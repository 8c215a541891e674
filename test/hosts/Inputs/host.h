// What the hosts in this folder share.
#define _GNU_SOURCE
#include "guest.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The number after `key` in the kernel's account of this process.
static inline long status_of(const char *key) {
  char line[256];
  long value = -1;
  FILE *status = fopen("/proc/self/status", "r");
  while (fgets(line, sizeof line, status))
    if (!strncmp(line, key, strlen(key)))
      value = atol(line + strlen(key) + 1);
  fclose(status);
  return value;
}

// Makes a call that is worth threads, and checks a sample of its result.
static inline void make_waves(void) {
  int64_t n = 1 << 19, shape[1];
  float *waves;
  assert(guest_waves(n, &waves, shape) == GUEST_OK);
  for (int64_t i = 0; i < n; i += 997)
    assert(fabs(waves[i] - sin(i)) < 1e-5);
  guest_free(waves);
}
