#include "common.h"

void run(const float a[restrict][4][4], float result[restrict][4][4]) {
  ON_ALL_CORES for (int n = 0; n < N; n++) {
    float now[4][4];
    memcpy(now, a[n], sizeof now);
    for (int step = 0; step < STEPS; step++) {
      float next[4][4] = {{0}};
      for (int i = 0; i < 4; i++)
        for (int k = 0; k < 4; k++)
          for (int j = 0; j < 4; j++)
            next[i][j] += now[i][k] * a[n][k][j];
      memcpy(now, next, sizeof now);
    }
    memcpy(result[n], now, sizeof now);
  }
}
