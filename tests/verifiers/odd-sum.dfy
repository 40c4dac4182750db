method OddSum(n: nat) returns (s: int)
  ensures s == n * n
{
  s := 0;
  var i := 0;
  while i < n {
    s, i := s + 2 * i + 1, i + 1;
  }
}
