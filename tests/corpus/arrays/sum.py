def total(xs):
    s = 0
    for x in xs:
        s += x
    assert s == sum(xs)
    return s
