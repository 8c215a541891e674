#include "common.h"

void run(const float x[restrict][K], const float w[restrict][K],
         const float *restrict bias, float y[restrict][M]) {
  ON_ALL_CORES for (int i = 0; i < N; i++) for (int j = 0; j < M; j++) {
    float total = bias[j];
    for (int k = 0; k < K; k++)
      total += x[i][k] * w[j][k];
    y[i][j] = fmaxf(total, 0);
  }
}
