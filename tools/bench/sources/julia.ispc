export void part(const uniform float xs[], const uniform float ys[], uniform int counts[], uniform int first, uniform int end) {
  for (uniform int i = first; i < end; i++) {
    foreach (j = 0 ... M) {
      float x = xs[j], y = ys[i];
      int count = 0;
      while (count < STEPS && x * x + y * y <= 4) {
        float real = x * x - y * y - 0.12f;
        y = 2 * x * y + 0.75f;
        x = real;
        count++;
      }
      counts[i * M + j] = count;
    }
  }
}
