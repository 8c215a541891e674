#include "common.h"

void run(const float start[restrict][3], float pos[restrict][3]) {
  memcpy(pos, start, sizeof(float[N][3]));
  for (int step = 0; step < STEPS; step++) {
    float x = 0, y = 0, z = 0;
#pragma omp parallel for reduction(+ : x, y, z)
    for (int i = 0; i < N; i++)
      x += pos[i][0], y += pos[i][1], z += pos[i][2];
    const float mx = x / N, my = y / N, mz = z / N;
    ON_ALL_CORES for (int i = 0; i < N; i++) {
      float dx = mx - pos[i][0], dy = my - pos[i][1], dz = mz - pos[i][2];
      float speed = 0.002f / sqrtf(0.1f + dx * dx + dy * dy + dz * dz);
      pos[i][0] += dx * speed, pos[i][1] += dy * speed, pos[i][2] += dz * speed;
    }
  }
}
