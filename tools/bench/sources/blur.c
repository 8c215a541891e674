#include "common.h"

#define TAPS(at)                                                               \
  (0.0625f * at(0) + 0.25f * at(1) + 0.375f * at(2) + 0.25f * at(3) +          \
   0.0625f * at(4))
#define ALONG(k) a[i][j + k]
#define DOWN(k) rows[i + k][j]

void run(const float a[restrict][M], float out[restrict][M - 4]) {
  static float rows[N][M - 4];
  ON_ALL_CORES for (int i = 0; i < N; i++) for (int j = 0; j < M - 4; j++)
      rows[i][j] = TAPS(ALONG);
  ON_ALL_CORES for (int i = 0; i < N - 4; i++) for (int j = 0; j < M - 4; j++)
      out[i][j] = TAPS(DOWN);
}
