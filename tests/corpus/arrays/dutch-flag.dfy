method ThreeWays(a: array<int>, pivot: int) returns (below: int, above: int)
  modifies a
  ensures 0 <= below <= above <= a.Length
  ensures forall k :: 0 <= k < below ==> a[k] < pivot
  ensures forall k :: below <= k < above ==> a[k] == pivot
  ensures forall k :: above <= k < a.Length ==> a[k] > pivot
  ensures multiset(a[..]) == multiset(old(a[..]))
{
  below, above := 0, a.Length;
  var next := 0;
  while next < above {
    if a[next] < pivot {
      a[below], a[next] := a[next], a[below];
      below, next := below + 1, next + 1;
    } else if a[next] > pivot {
      above := above - 1;
      a[above], a[next] := a[next], a[above];
    } else {
      next := next + 1;
    }
  }
}
