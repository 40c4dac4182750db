def position(xs, v):
    at = -1
    for i in range(len(xs)):
        if xs[i] == v:
            at = i
            break
    assert (at == -1 and v not in xs) or xs[at] == v
    return at
