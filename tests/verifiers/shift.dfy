method Shift(a: array<int>, d: int)
  modifies a
  ensures forall k :: 0 <= k < a.Length ==> a[k] == old(a[k]) + d
{
  var i := 0;
  while i < a.Length {
    a[i] := a[i] + d;
    i := i + 1;
  }
}
