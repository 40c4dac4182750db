int main() {
  int n = unknown();
  assume(n > 0);
  int from[n], spare[n], to[n];
  for (int i = 0; i < n; i++) spare[i] = from[i];
  for (int i = 0; i < n; i++) to[i] = spare[i];
  for (int i = 0; i < n; i++) assert(to[i] == from[i]);
}
