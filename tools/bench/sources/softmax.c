#include "common.h"

void run(const float x[restrict][M], float y[restrict][M]) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    float largest = x[i][0], total = 0;
    for (int j = 1; j < M; j++)
      largest = fmaxf(largest, x[i][j]);
    for (int j = 0; j < M; j++) {
      y[i][j] = expf(x[i][j] - largest);
      total += y[i][j];
    }
    for (int j = 0; j < M; j++)
      y[i][j] *= 1 / total;
  }
}
