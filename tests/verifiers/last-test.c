/*@ requires n > 0;
    ensures \result == 3 * n; */
int thrice(int n) {
  int s = 0, i = 0;
  do {
    s += 3;
    i++;
  } while (i < n);
  return s;
}
