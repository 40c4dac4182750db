/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures \result < 0 ==> \forall integer k; 0 <= k < n ==> a[k] != x;
    ensures \result >= 0 ==> a[\result] == x; */
int search(int *a, int n, int x) {
  for (int i = 0; i < n; i++) {
    if (a[i] == x) return i;
  }
  return -1;
}
