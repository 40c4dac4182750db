/*@ requires top >= 0 && step > 0;
    ensures \result * step <= top < (\result + 1) * step; */
int divide(int top, int step) {
  int times = 0;
  while (top >= step) {
    top -= step;
    times++;
  }
  return times;
}
