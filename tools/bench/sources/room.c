#include "common.h"

void run(const float start[restrict][M][K], float end[restrict][M][K]) {
  static float other[N][M][K];
  const float (*from)[M][K] = start;
  for (int left = STEPS; left > 0; left--) {
    float (*to)[M][K] = left % 2 ? end : other;
    ON_ALL_CORES for (int i = 0; i < N; i++) for (int j = 0; j < M; j++) {
      if (i == 0 || i == N - 1 || j == 0 || j == M - 1) {
        memcpy(to[i][j], from[i][j], sizeof to[i][j]);
        continue;
      }
      to[i][j][0] = from[i][j][0], to[i][j][K - 1] = from[i][j][K - 1];
#pragma omp simd
      for (int k = 1; k < K - 1; k++)
        to[i][j][k] =
            0.4f * from[i][j][k] +
            0.1f * (from[i - 1][j][k] + from[i + 1][j][k] + from[i][j - 1][k] +
                    from[i][j + 1][k] + from[i][j][k - 1] + from[i][j][k + 1]);
    }
    from = to;
  }
}
