/*@ requires n >= 0 && \valid(a + (0 .. n - 1));
    ensures \forall integer k; 0 <= k < \result ==> a[k] <= pivot;
    ensures \forall integer k; \result <= k < n ==> a[k] > pivot;
*/
int split(int *a, int n, int pivot) {
  int lo = 0, hi = n - 1;
  while (lo <= hi) {
    if (a[lo] <= pivot) lo++;
    else {
      int t = a[lo];
      a[lo] = a[hi];
      a[hi] = t;
      hi--;
    }
  }
  return lo;
}
