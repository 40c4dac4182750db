method Root(n: nat) returns (r: nat)
  ensures r * r <= n < (r + 1) * (r + 1)
{
  r := 0;
  while (r + 1) * (r + 1) <= n
    decreases n - r * r
  {
    r := r + 1;
  }
}
