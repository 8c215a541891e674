#include "common.h"

void run(const float queries[restrict][K], const float keys[restrict][K],
         float scores[restrict][N]) {
  UNEVENLY for (int i = 0; i < N; i++) {
    memset(scores[i] + i, 0, (N - i) * sizeof(float));
    for (int j = 0; j <= i; j++) {
      float total = 0;
      for (int k = 0; k < K; k++)
        total += queries[i][k] * keys[j][k];
      scores[i][j] = total;
    }
  }
}
