"""The WSGI entry point: `gunicorn wecscope.app.wsgi:server`. Do not preload it: OpenMP cannot be forked."""

import os

import flask


def _start() -> flask.Flask:
    # Workers share the cores, and the matrices are too small to gain from threads. These are read on import.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    from wecscope.app.dashboard import create_dashboard
    from wecscope.cache.green import green_function, is_tabulated, tabulate_in_background

    # Capytaine is imported now, not on a request's thread: Plotly's encoder fails on a half-imported pandas.
    if tabulate_in_background() and is_tabulated():
        green_function()
    return create_dashboard().server


server = _start()
