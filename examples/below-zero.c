void count_down(int n) {
  assert(n >= 0);
  int x = n;
  while (x > 0) x = x - 2;
  assert(x == 0);
}
