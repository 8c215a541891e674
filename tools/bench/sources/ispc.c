// Shares out the first axis of an ISPC kernel among the cores.

#define PARTS 75

void part(void *, void *, void *, int first, int end);

void run(void *first, void *second, void *third) {
#pragma omp parallel for schedule(dynamic)
  for (long p = 0; p < PARTS; p++)
    part(first, second, third, N * p / PARTS, N * (p + 1) / PARTS);
}
