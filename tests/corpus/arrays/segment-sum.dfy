function Between(a: seq<int>, lo: int, hi: int): int
  requires 0 <= lo <= hi <= |a|
  decreases hi - lo
{
  if lo == hi then 0 else Between(a, lo, hi - 1) + a[hi - 1]
}

method Ceiling(a: seq<int>) returns (best: int)
  ensures forall p, q :: 0 <= p <= q <= |a| ==> Between(a, p, q) <= best
{
  best := 0;
  var ending := 0;
  for i := 0 to |a| {
    ending := if ending + a[i] > 0 then ending + a[i] else 0;
    if ending > best { best := ending; }
  }
}
