method Greatest(a: array<int>) returns (at: int)
  requires a.Length > 0
  ensures 0 <= at < a.Length
  ensures forall k :: 0 <= k < a.Length ==> a[k] <= a[at]
{
  at := 0;
  var i := 1;
  while i < a.Length {
    if a[i] > a[at] { at := i; }
    i := i + 1;
  }
}
