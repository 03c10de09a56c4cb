"""The WSGI entry point: `gunicorn wecscope.app.wsgi:server`. Do not preload it: OpenMP cannot be forked."""

import gc
import os

import flask


def _start() -> flask.Flask:
    # Workers share the cores, and the matrices are too small to gain from threads. These are read on import.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    from wecscope.app.server.application import create_dashboard
    from wecscope.cache.jobs.processes import keep_one_warm
    from wecscope.cache.jobs.results import forget_results
    from wecscope.cache.store.green import green_function, is_tabulated, tabulate_in_background
    from wecscope.core.solvers import fusing

    # Capytaine is imported now, not on a request's thread: Plotly's encoder fails on a half-imported pandas.
    if tabulate_in_background() and is_tabulated():
        green_function()
    keep_one_warm()
    fusing.load_in_background(when_loaded=forget_results)  # Those of the plain rounds differ in their last digits.
    application = create_dashboard().server
    gc.freeze()  # Otherwise a request now and then stalls while the collector goes through all that was imported.
    return application


server = _start()
