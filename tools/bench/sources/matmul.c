#include "common.h"

void run(const float a[restrict][K], const float b[restrict][M],
         float c[restrict][M]) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    memset(c[i], 0, sizeof c[i]);
    for (int k = 0; k < K; k++)
      for (int j = 0; j < M; j++)
        c[i][j] += a[i][k] * b[k][j];
  }
}
