#include "common.h"

#if defined(__AVX512F__)
#define LANES 16
#elif defined(__AVX__)
#define LANES 8
#else
#define LANES 4
#endif

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float))));

// Independent multiply-adds on every core. Gives the number of floating-point
// operations, and a sum that keeps them from being optimised away.
void run(const float *restrict values, double *restrict results) {
  enum { CHAINS = 12, ROUNDS = 1000000 };
  double operations = 0, total = 0;
#pragma omp parallel reduction(+ : operations, total)
  {
    Lanes sums[CHAINS];
    for (int chain = 0; chain < CHAINS; chain++)
      for (int lane = 0; lane < LANES; lane++)
        sums[chain][lane] = values[1] * (chain * LANES + lane);
    for (int round = 0; round < ROUNDS; round++)
#pragma GCC unroll 12
      for (int chain = 0; chain < CHAINS; chain++)
        sums[chain] = sums[chain] * values[0] + values[1];
    for (int chain = 0; chain < CHAINS; chain++)
      for (int lane = 0; lane < LANES; lane++)
        total += sums[chain][lane];
    operations += 2.0 * CHAINS * ROUNDS * LANES;
  }
  results[0] = operations;
  results[1] = total;
}
