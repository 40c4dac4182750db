method Times(a: nat, b: int) returns (p: int)
  ensures p == a * b
{
  p := 0;
  var i := 0;
  while i < a { p, i := p + b, i + 1; }
}

method Cube(n: nat) returns (c: int)
  ensures c == n * n * n
{
  var square := Times(n, n);
  c := Times(n, square);
}
