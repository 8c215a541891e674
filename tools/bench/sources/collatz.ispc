export void part(const uniform int64 numbers[], uniform int64 lengths[], void *uniform unused, uniform int first, uniform int end) {
  foreach (i = first ... end) {
    int64 count = 0;
    for (int64 x = numbers[i]; x != 1; count++)
      x = select((x & 1) != 0, 3 * x + 1, x >> 1);
    lengths[i] = count;
  }
}
