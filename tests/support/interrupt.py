"""Ctrl-C, pressed during a call into the Python package."""

import os
import signal
import sys
import threading
from collections import Counter

import pytest


def interrupt(call):
    """Another thread sends Ctrl-C until it has been handled thrice at one place in the package.
    That happens only if the library both lets go of the GIL and looks for signals."""
    places, over = Counter(), threading.Event()

    def handle(_, frame):
        if frame.f_globals.get("__package__") == "sinus":
            places[frame.f_code, frame.f_lasti] += 1
            if places[frame.f_code, frame.f_lasti] == 3:
                raise KeyboardInterrupt

    def press():
        while not over.wait(0.01):
            os.kill(os.getpid(), signal.SIGINT)

    before, interval = signal.signal(signal.SIGINT, handle), sys.getswitchinterval()
    sys.setswitchinterval(1000)
    thread = threading.Thread(target=press)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        over.set()
        thread.join()
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, before)
