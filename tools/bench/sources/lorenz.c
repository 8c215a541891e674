#include "common.h"

static inline void advance(float h, const float at[3], const float from[3],
                           float to[3]) {
  float dx = 10 * (at[1] - at[0]), dy = at[0] * (28 - at[2]) - at[1],
        dz = at[0] * at[1] - 2.5f * at[2];
  to[0] = from[0] + h * dx, to[1] = from[1] + h * dy, to[2] = from[2] + h * dz;
}

void run(const float start[restrict][3], float end[restrict][3]) {
  ON_ALL_CORES for (int i = 0; i < N; i++) {
    float s[3] = {start[i][0], start[i][1], start[i][2]}, middle[3];
    for (int step = 0; step < STEPS; step++) {
      advance(0.001f, s, s, middle);
      advance(0.002f, middle, s, s);
    }
    end[i][0] = s[0], end[i][1] = s[1], end[i][2] = s[2];
  }
}
