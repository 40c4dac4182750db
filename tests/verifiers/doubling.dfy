function Doubled(n: nat): nat { if n == 0 then 3 else 2 * Doubled(n - 1) }

method Doubling(n: nat) returns (p: nat)
  ensures p == Doubled(n)
{
  p := 3;
  var i := 0;
  while i != n {
    p, i := p + p, i + 1;
  }
}
