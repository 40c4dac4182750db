function Value(c: seq<int>, x: int): int {
  if |c| == 0 then 0 else c[0] + x * Value(c[1..], x)
}

method Horner(c: seq<int>, x: int) returns (r: int)
  ensures r == Value(c, x)
{
  r := 0;
  var i := |c|;
  while i > 0 {
    i := i - 1;
    r := c[i] + x * r;
  }
}
