def largest(xs):
    assert len(xs) > 0
    best = xs[0]
    for i in range(1, len(xs)):
        if xs[i] > best:
            best = xs[i]
    assert best == max(xs)
    return best
