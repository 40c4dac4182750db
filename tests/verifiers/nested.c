/*@ requires rows >= 0 && columns >= 0;
    ensures \result == rows * columns; */
int cells(int rows, int columns) {
  int count = 0;
  for (int r = 0; r < rows; r++)
    for (int c = 0; c < columns; c++) count++;
  return count;
}
