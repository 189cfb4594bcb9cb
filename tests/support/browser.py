"""Headless Chromium, driven through its DevTools protocol on a pipe, with the network off."""

import base64
import fcntl
import json
import os
import shutil
import subprocess

NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--no-sandbox",  # which root cannot have; the pages are our own
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--hide-scrollbars",
]


def find_chromium():
    return next(filter(None, map(shutil.which, NAMES)), None)


class Browser:
    """One tab. `faults` holds the page's exceptions, complaints and requests for other files."""

    def __init__(self, program, profile):
        (theirs_in, ours_out), (ours_in, theirs_out) = os.pipe(), os.pipe()
        passed = [fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (theirs_in, theirs_out)]
        on_3_and_4 = 'exec "$@" 3<&{} 4>&{}'.format(*passed)
        self.process = subprocess.Popen(
            ["bash", "-c", on_3_and_4, "-", program, *FLAGS, f"--user-data-dir={profile}"],
            pass_fds=passed,
            stderr=subprocess.DEVNULL,
        )
        for end in (theirs_in, theirs_out, *passed):
            os.close(end)
        self.pipes = ours_in, ours_out
        self.unread, self.count, self.session, self.faults = b"", 0, {}, []
        self.url, self.is_loaded = None, False
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call(
            "Network.emulateNetworkConditions",
            offline=True,
            latency=0,
            downloadThroughput=-1,
            uploadThroughput=-1,
        )

    def close(self):
        for end in self.pipes:
            os.close(end)  # Chromium ends with its pipe
        self.process.wait(30)

    def receive(self):
        while b"\0" not in self.unread:
            more = os.read(self.pipes[0], 1 << 20)
            assert more, "Chromium has ended"
            self.unread += more
        text, _, self.unread = self.unread.partition(b"\0")
        message = json.loads(text)
        method, details = message.get("method"), message.get("params")
        self.is_loaded |= method == "Page.loadEventFired"
        if method in ("Runtime.exceptionThrown", "Log.entryAdded"):
            self.faults.append(details)
        if method == "Network.requestWillBeSent":
            url = details["request"]["url"]
            self.faults += [] if url == self.url or url.startswith("data:") else [url]
        return message

    def call(self, method, **params):
        self.count += 1
        request = {"id": self.count, "method": method, "params": params, **self.session}
        os.write(self.pipes[1], json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.count:
            pass
        assert "error" not in message, message
        return message["result"]

    def open(self, path, width=1200, height=900, density=1):
        self.call(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=density,
            mobile=width < 600,
        )
        self.url, self.is_loaded, self.faults = path.resolve().as_uri(), False, []
        self.call("Page.navigate", url=self.url)
        while not self.is_loaded:
            self.receive()
        assert self.faults == []

    def run(self, script):
        result = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in result, result
        assert self.faults == []
        return result["result"].get("value")

    def each(self, selector, expression):
        """The value of `expression` for each element `e` that matches."""
        return self.run(f"[...document.querySelectorAll({selector!r})].map(e => {expression})")

    def text(self, selector):
        return "\n".join(self.each(selector, "e.checkVisibility() ? e.innerText : ''"))

    def click(self, selector, across=0.5, down=0.5):
        """Clicks with the mouse, at those shares of the first match's width and height."""
        place = self.run(
            f"{{ const e = document.querySelector({selector!r}); e.scrollIntoView();"
            f"scrollBy(0, {down} * e.getBoundingClientRect().height - 100);"
            "e.getBoundingClientRect().toJSON() }"
        )
        x, y = place["x"] + across * place["width"], place["y"] + down * place["height"]
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def pdf(self):
        a4 = {"paperWidth": 8.27, "paperHeight": 11.69}
        return base64.b64decode(self.call("Page.printToPDF", **a4)["data"])
