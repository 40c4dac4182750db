method SmallestFirst(a: array<int>)
  modifies a
  ensures forall p, q :: 0 <= p < q < a.Length ==> a[p] <= a[q]
  ensures multiset(a[..]) == multiset(old(a[..]))
{
  for i := 0 to a.Length {
    var j := a.Length - 1;
    while j > i {
      if a[j] < a[j - 1] { a[j], a[j - 1] := a[j - 1], a[j]; }
      j := j - 1;
    }
  }
}
