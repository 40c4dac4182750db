def locate(xs, v):
    """
    pre: all(xs[p] <= xs[q] for p in range(len(xs)) for q in range(p, len(xs)))
    post: (result == -1 and v not in xs) or (result >= 0 and xs[result] == v)
    """
    lo, hi = 0, len(xs) - 1
    while lo <= hi:
        mid = (lo + hi) // 2
        if xs[mid] == v:
            return mid
        if xs[mid] < v:
            lo = mid + 1
        else:
            hi = mid - 1
    return -1
