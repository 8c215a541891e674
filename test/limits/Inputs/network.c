// Calls the network of `network.py` on its input, and writes the result's
// bytes.

#include "net.h"

#include <stdio.h>

enum { WIDTH = 8192 };

int main(void) {
  static float x[WIDTH];
  float *y;
  int64_t given[] = {1, WIDTH}, made[2];
  for (int i = 0; i < WIDTH; ++i)
    x[i] = (float)i;
  return net_main(x, given, &y, made) != NET_OK ||
         fwrite(y, sizeof x, 1, stdout) != 1;
}
