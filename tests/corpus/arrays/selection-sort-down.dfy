predicate Ascending(a: array<int>, from: int, upto: int)
  reads a
  requires 0 <= from <= upto <= a.Length
{
  forall p, q :: from <= p < q < upto ==> a[p] <= a[q]
}

method LargestLast(a: array<int>)
  modifies a
  ensures Ascending(a, 0, a.Length)
  ensures multiset(a[..]) == multiset(old(a[..]))
{
  var top := a.Length;
  while top > 0 {
    var best := 0;
    for j := 1 to top {
      if a[j] > a[best] { best := j; }
    }
    top := top - 1;
    a[best], a[top] := a[top], a[best];
  }
}
