"""Ports, limit channels, the optimal control and the controllers that it is compared with."""

# Once glibc has freed so large a block, it keeps freed memory for the next solve, which saves a tenth of its time.
bytes(30_000_000)
