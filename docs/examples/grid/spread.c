// Calls a library for a grid, on some ranks of the program's own choosing.
//
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: arr-compile %S/spread.mlir --grid 3 -o libspread.so --header spread.h
// RUN: mpicc -std=c99 -Wall -Wextra -Werror -I. %s -L. -lspread -o spread
// RUN: env LD_LIBRARY_PATH=. %{mpirun} -n 4 ./spread | sort | FileCheck %s
//
// CHECK:      0: 14 at 0, 9 at 1
// CHECK-NEXT: 0: status 2, {{.*}}spread.mlir:{{.*}} integer division by zero
// CHECK-NEXT: 1: 7 at 2, 5 at 3
// CHECK-NEXT: 1: status 2, {{.*}} integer division by zero
// CHECK-NEXT: 2: 4 at 4, 4 at 5
// CHECK-NEXT: 2: status 2, {{.*}} integer division by zero
// CHECK-NEXT: 3: status 1, {{.*}} expected 3 ranks for the grid 3, but got 1

#include "spread.h"

#include <inttypes.h>
#include <stdio.h>

// Element i of the whole array is first + i.
static void call(MPI_Comm team, int name, int64_t first) {
  const int64_t shape[] = {7};
  int64_t at[7], mine[7], *result, result_shape[1];
  int rank;
  MPI_Comm_rank(team, &rank);
  int64_t count = spread_main_owned(0, rank, shape, 0, at);
  for (int64_t i = 0; i < count; ++i)
    mine[i] = first + at[i];

  int status = spread_main(team, mine, shape, &result, result_shape);
  if (status != SPREAD_OK) {
    printf("%d: status %d, %s\n", name, status, spread_error());
    return;
  }
  count = spread_main_owned(1, rank, result_shape, 0, at);
  printf("%d:", name);
  for (int64_t i = 0; i < count; ++i)
    printf("%s %" PRId64 " at %" PRId64, i ? "," : "", result[i], at[i]);
  printf("\n");
  spread_free(result);
}

int main(int argc, char **argv) {
  int rank;
  MPI_Comm team;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_split(MPI_COMM_WORLD, rank / 3, rank, &team);
  // One rank divides by zero, and all three learn of it. They can then go on.
  call(team, rank, -5);
  if (rank < 3)
    call(team, rank, 1);
  MPI_Comm_free(&team);
  MPI_Finalize();
  return 0;
}
