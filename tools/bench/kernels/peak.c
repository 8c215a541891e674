#include "common.h"

typedef float Lanes __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));

// Independent multiply-adds on every core. Gives the number of floating-point
// operations.
void run(const float *restrict factor, double *restrict operations) {
  enum { CHAINS = 12, ROUNDS = 1000000 };
  double total = 0;
#pragma omp parallel reduction(+ : total)
  {
    Lanes sums[CHAINS];
    for (int chain = 0; chain < CHAINS; chain++)
      sums[chain] = (Lanes){0} + (float)chain;
    for (int round = 0; round < ROUNDS; round++)
#pragma GCC unroll 12
      for (int chain = 0; chain < CHAINS; chain++)
        sums[chain] = sums[chain] * factor[0] + factor[1];
    for (int chain = 1; chain < CHAINS; chain++)
      sums[0] += sums[chain];
    volatile Lanes kept = sums[0];
    (void)kept;
    total += 2.0 * CHAINS * ROUNDS * (sizeof(Lanes) / sizeof(float));
  }
  *operations = total;
}
