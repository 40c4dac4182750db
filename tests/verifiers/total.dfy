function Total(s: seq<int>, n: nat): int
  requires n <= |s|
{
  if n == 0 then 0 else Total(s, n - 1) + s[n - 1]
}

method Add(s: seq<int>) returns (t: int)
  ensures t == Total(s, |s|)
{
  t := 0;
  var i := 0;
  while i < |s| {
    t, i := t + s[i], i + 1;
  }
}
