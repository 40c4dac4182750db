def is_palindrome(xs):
    """post: result == all(xs[k] == xs[len(xs) - 1 - k] for k in range(len(xs)))"""
    for i in range(len(xs) // 2):
        if xs[i] != xs[len(xs) - 1 - i]:
            return False
    return True
