method Merge(a: array<int>, b: array<int>) returns (c: array<int>)
  requires forall p, q :: 0 <= p < q < a.Length ==> a[p] <= a[q]
  requires forall p, q :: 0 <= p < q < b.Length ==> b[p] <= b[q]
  ensures forall p, q :: 0 <= p < q < c.Length ==> c[p] <= c[q]
{
  c := new int[a.Length + b.Length];
  var i, j := 0, 0;
  for next := 0 to c.Length {
    if j == b.Length || (i < a.Length && a[i] <= b[j]) {
      c[next] := a[i];
      i := i + 1;
    } else {
      c[next] := b[j];
      j := j + 1;
    }
  }
}
