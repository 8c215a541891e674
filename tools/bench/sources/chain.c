#include "common.h"

static void apply(const float matrix[restrict][N], const float *restrict x,
                  float *restrict y) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    float total = 0;
    for (int j = 0; j < N; j++)
      total += matrix[i][j] * x[j];
    y[i] = total;
  }
}

void run(const float a[restrict][N], const float b[restrict][N],
         const float *restrict v, float *restrict result) {
  static float between[N];
  apply(b, v, between);
  apply(a, between, result);
}
