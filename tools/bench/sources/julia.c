#include "common.h"

void run(const float *restrict xs, const float *restrict ys,
         int counts[restrict][M]) {
  UNEVENLY for (int i = 0; i < N; i++) for (int j = 0; j < M; j++) {
    float x = xs[j], y = ys[i];
    int count = 0;
    while (count < STEPS && x * x + y * y <= 4) {
      float real = x * x - y * y - 0.12f;
      y = 2 * x * y + 0.75f, x = real, count++;
    }
    counts[i][j] = count;
  }
}
