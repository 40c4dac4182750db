/*@ requires n > 0 && \valid(a + (0..n-1));
    ensures 0 <= \result < n;
    ensures \forall int k;
      0 <= k < n ==> a[k] <= a[\result]; */
int maximum(int a[], int n) {
  int m = 0;
  for (int i = 1; i < n; i++)
    if (a[i] > a[m]) m = i;
  return m;
}
