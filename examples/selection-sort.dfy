method Sort(a: array<int>)
  modifies a
  ensures forall p, q ::
    0 <= p < q < a.Length ==> a[p] <= a[q]
  ensures multiset(a[..]) == multiset(old(a[..]))
{
  for i := 0 to a.Length {
    var m := i;
    for j := i + 1 to a.Length {
      if a[j] < a[m] { m := j; }
    }
    a[i], a[m] := a[m], a[i];
  }
}
