def least_divisor(n):
    """
    pre: n >= 2
    post: n % result == 0
    post: all(n % k != 0 for k in range(2, result))
    """
    for d in range(2, n):
        if n % d == 0:
            return d
    return n
