#include "common.h"

void run(const float x[restrict][M], const float *restrict gain,
         float y[restrict][M]) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    float mean = 0, squares = 0;
    for (int j = 0; j < M; j++)
      mean += x[i][j];
    mean /= M;
    for (int j = 0; j < M; j++)
      squares += (x[i][j] - mean) * (x[i][j] - mean);
    float scale = 1 / sqrtf(0.00001f + squares / M);
    for (int j = 0; j < M; j++)
      y[i][j] = gain[j] * (x[i][j] - mean) * scale;
  }
}
