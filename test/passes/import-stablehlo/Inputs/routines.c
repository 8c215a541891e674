#include <stdio.h>

int main(void) {
  float matrix[] = {4, 2, 2, 10}, *factor;
  int64_t shape[] = {2, 2}, its_shape[2];
  if (routines_factor(matrix, shape, &factor, its_shape))
    return 1;
  printf("%g %g %g %g\n", factor[0], factor[1], factor[2], factor[3]);
}
