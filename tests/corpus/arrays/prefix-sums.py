def running(xs):
    out = []
    s = 0
    for i in range(len(xs)):
        s += xs[i]
        out.append(s)
    assert all(out[k] == sum(xs[:k + 1]) for k in range(len(xs)))
    return out
