"""What comes first on a busy worker: the changes that users are waiting for."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_CROWD = 2
"""So many changes at once are waiting for each other."""


class Traffic:
    """Counts the changes that this worker is answering."""

    def __init__(self) -> None:
        self._changes = 0
        self._counting = threading.Lock()

    @property
    def is_crowded(self) -> bool:
        return self._changes >= _CROWD

    @contextmanager
    def answering_a_change(self) -> Iterator[None]:
        with self._counting:
            self._changes += 1
        try:
            yield
        finally:
            with self._counting:
                self._changes -= 1


def has_hung_up(connection: socket.socket | None) -> bool:
    """Say whether the page gave a request up while it waited for a thread, as it does when a change replaces it."""
    if not connection:
        return False
    try:
        return connection.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT) == b""
    except ConnectionError:
        return True
    except (BlockingIOError, ValueError):  # It is still open, or is encrypted and allows no look ahead.
        return False
