// Calls a library that arr-compile has made.
//
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: arr-compile %S/poly.sac -o libpoly.so --header poly.h
// RUN: cc -std=c99 -Wall -Wextra -Werror -pedantic -I. %s -L. -lpoly -o poly
// RUN: env LD_LIBRARY_PATH=. ./poly | FileCheck %s
//
// CHECK:      1 6 17
// CHECK-NEXT: poly.sac:11:44: error: index 7 is out of range for extent 3

#include "poly.h"

#include <stdio.h>

int main(void) {
  const double c[] = {1, 2, 3}, xs[] = {0, 1, 2};
  const int64_t three[] = {3};

  double *ys;
  int64_t shape[1];
  if (poly_evaluate(c, three, xs, three, &ys, shape) != POLY_OK) {
    fprintf(stderr, "%s\n", poly_error());
    return 1;
  }
  for (int64_t i = 0; i < shape[0]; i++)
    printf("%g%c", ys[i], i + 1 < shape[0] ? ' ' : '\n');
  poly_free(ys);

  double coefficient;
  if (poly_coefficient(c, three, 7, &coefficient) == POLY_FAULT)
    puts(poly_error());
  return 0;
}
