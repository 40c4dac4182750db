int main() {
  int n = unknown();
  assume(n > 0);
  int rows[n], total[1];
  total[0] = 0;
  for (int r = 0; r < n; r++) rows[r] = 5;
  for (int r = 0; r < n; r++)
    for (int c = 0; c < r; c++) rows[r] += 2;
  for (int r = 0; r < n; r++) total[0] += rows[r];
  assert(total[0] == n * (n + 4));
}
