/*@ requires n >= 0;
    ensures \result == n / 2; */
int odd_below(int n) {
  int odd = 0;
  for (int i = 0; i < n; i++) {
    if (i % 2 == 0) continue;
    odd++;
  }
  return odd;
}
