def can_fuse(samples: int) -> bool:
    return True
