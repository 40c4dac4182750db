def dot(xs, ys):
    assert len(xs) == len(ys)
    s = 0
    for i in range(len(xs) - 1, -1, -1):
        s += xs[i] * ys[i]
    assert s == sum(xs[k] * ys[k] for k in range(len(xs)))
    return s
