// The C kernels are plain row-major loops, with OpenMP on the outer one. Sizes
// come in as macros.

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ON_ALL_CORES _Pragma("omp parallel for")
#define UNEVENLY _Pragma("omp parallel for schedule(dynamic, 8)")
