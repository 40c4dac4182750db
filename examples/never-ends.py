def add_up(n):
    assert n >= 0
    i, s = 0, 0
    while i < n:
        s += 2
    assert s == 2 * n
