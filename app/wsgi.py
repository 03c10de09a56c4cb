"""The entry point for a WSGI server: `gunicorn wecscope.app.wsgi:server`. Do not preload it: OpenMP cannot be forked."""

import os
import threading

import flask


def _start() -> flask.Flask:
    # Workers share the cores, and the matrices are too small to gain from threads. These are read on import.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    from wecscope.app.dashboard import create_dashboard
    from wecscope.cache.green import green_function, tabulate_in_background

    # The presets need no Capytaine, so the first page goes out before it is loaded.
    warm_up = threading.Timer(2, lambda: tabulate_in_background() and green_function())
    warm_up.daemon = True
    warm_up.start()
    return create_dashboard().server


server = _start()
