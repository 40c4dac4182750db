/*@ requires n >= 0 && \valid_read(a + (0 .. n - 1));
    ensures \result >= 0 ==> a[\result] == x;
    ensures \forall integer k; \result < k < n ==> a[k] != x;
*/
int last(int *a, int n, int x) {
  for (int i = n - 1; i >= 0; i--)
    if (a[i] == x) return i;
  return -1;
}
