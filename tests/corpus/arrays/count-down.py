def occurrences(xs, v):
    n = 0
    i = len(xs)
    while i > 0:
        i -= 1
        if xs[i] == v:
            n += 1
    assert n == xs.count(v)
    return n
