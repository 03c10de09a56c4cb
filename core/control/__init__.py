"""Ports, limit channels, the optimal control and the controllers that it is compared with."""
