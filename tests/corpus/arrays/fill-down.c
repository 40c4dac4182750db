/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < n ==> a[k] == v;
*/
void fill(int *a, int n, int v) {
  while (n > 0) {
    n--;
    a[n] = v;
  }
}
