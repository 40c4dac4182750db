method Mentions(a: seq<int>, x: int) returns (seen: bool)
  ensures seen <==> x in a
{
  seen := false;
  for i := 0 to |a| {
    if a[i] == x { seen := true; }
  }
}
