#include "common.h"

void run(const float start[restrict][3], float pos[restrict][3]) {
  static float vel[N][3];
  memset(vel, 0, sizeof vel);
  memcpy(pos, start, sizeof vel);
  for (int step = 0; step < STEPS; step++) {
    ON_ALL_CORES for (int i = 0; i < N; i++) {
      float px = 0, py = 0, pz = 0;
      for (int j = 0; j < N; j++) {
        float dx = pos[j][0] - pos[i][0], dy = pos[j][1] - pos[i][1],
              dz = pos[j][2] - pos[i][2];
        float r2 = 0.01f + dx * dx + dy * dy + dz * dz;
        float weight = 0.001f / (r2 * sqrtf(r2));
        px += dx * weight, py += dy * weight, pz += dz * weight;
      }
      vel[i][0] += 0.01f * px, vel[i][1] += 0.01f * py, vel[i][2] += 0.01f * pz;
    }
    for (int i = 0; i < N; i++)
      for (int c = 0; c < 3; c++)
        pos[i][c] += 0.01f * vel[i][c];
  }
}
