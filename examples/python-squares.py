def square(n):
    """post: result == n * n"""
    if n < 0:
        size = -n
    else:
        size = n
    total = 0
    for i in range(size):
        total += 2 * i + 1
    return total
