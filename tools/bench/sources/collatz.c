#include "common.h"

void run(const long *restrict numbers, long *restrict lengths) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    long count = 0;
    for (long x = numbers[i]; x != 1; count++)
      x = x & 1 ? 3 * x + 1 : x >> 1;
    lengths[i] = count;
  }
}
