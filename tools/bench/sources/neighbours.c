#include "common.h"

void run(const float weight[restrict][6], const int neighbour[restrict][6],
         const float *restrict value, float *restrict sums) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    float total = 0;
    for (int k = 0; k < 6; k++)
      total += weight[i][k] * value[neighbour[i][k]];
    sums[i] = total;
  }
}
