#include "common.h"

void run(const double start[restrict][M], double end[restrict][M]) {
  static double other[N][M];
  const double (*from)[M] = start;
  for (int left = STEPS; left > 0; left--) {
    double (*to)[M] = left % 2 ? end : other;
    ON_ALL_CORES for (int i = 0; i < N; i++) {
      if (i == 0 || i == N - 1) {
        memcpy(to[i], from[i], sizeof to[i]);
        continue;
      }
      to[i][0] = from[i][0], to[i][M - 1] = from[i][M - 1];
#pragma omp simd
      for (int j = 1; j < M - 1; j++)
        to[i][j] = 0.2 * (from[i][j] + from[i - 1][j] + from[i + 1][j] +
                          from[i][j - 1] + from[i][j + 1]);
    }
    from = to;
  }
}
