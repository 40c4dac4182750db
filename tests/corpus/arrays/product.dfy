function Product(a: array<int>, upto: nat): int
  reads a
  requires upto <= a.Length
{
  if upto == 0 then 1 else Product(a, upto - 1) * a[upto - 1]
}

method Multiply(a: array<int>) returns (p: int)
  ensures p == Product(a, a.Length)
{
  p := 1;
  for i := 0 to a.Length {
    p := p * a[i];
  }
}
