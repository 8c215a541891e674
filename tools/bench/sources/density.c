#include "common.h"

void run(const float at[restrict][2], const float samples[restrict][2],
         float *restrict density) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    float total = 0;
    for (int j = 0; j < M; j++) {
      float dx = at[i][0] - samples[j][0], dy = at[i][1] - samples[j][1];
      total += expf(-8 * (dx * dx + dy * dy));
    }
    density[i] = total;
  }
}
