def search(a, x):
    """
    pre: a == sorted(a)
    post: result == -1 or a[result] == x
    post: result != -1 or x not in a
    """
    lo, hi = 0, len(a)
    while lo < hi:
        mid = (lo + hi) // 2
        if a[mid] == x:
            return mid
        if a[mid] < x:
            lo = mid + 1
        else:
            hi = mid
    return -1
