"""Drives a headless Chromium or Chrome through its DevTools pipe, with the network switched off."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe"
)


class Page:
    def __init__(self, process):
        self._process, self._unread, self._count, self._session = process, b"", 0, {}
        self.events = []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network"):
            self.call(f"{domain}.enable")
        speeds = {"latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
        self.call("Network.emulateNetworkConditions", offline=True, **speeds)

    def _receive(self):
        while b"\0" not in self._unread:
            more = self._process.stdout.read1()
            assert more, "the browser has ended"
            self._unread += more
        message, _, self._unread = self._unread.partition(b"\0")
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while (answer := self._receive()).get("id") != self._count:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def heard(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def wait_for(self, *methods):
        while not any(map(self.heard, methods)):
            self._receive()

    def open(self, path, width):
        """Open a file on a laptop, or on a phone with a touch screen if the width is small."""
        self._is_phone = width < 500
        screen = {"width": width, "height": 844 if self._is_phone else 800, "deviceScaleFactor": 1}
        self.call("Emulation.setDeviceMetricsOverride", mobile=self._is_phone, **screen)
        self.call("Emulation.setTouchEmulationEnabled", enabled=self._is_phone)
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        self.wait_for("Page.loadEventFired")

    def go(self, steps):
        """Go back or forward in the history, and wait until the page there has been drawn."""
        history = self.call("Page.getNavigationHistory")
        entry = history["entries"][history["currentIndex"] + steps]
        self.call("Page.navigateToHistoryEntry", entryId=entry["id"])
        self._arrive(entry["url"])

    def _arrive(self, url):
        """Events may still be those of the page before, so ask the page itself."""
        there = f"location.href == {url!r} && document.readyState == 'complete'"
        for _ in range(3000):
            with suppress(AssertionError):  # The old page may go while it is being asked.
                if self.value(there):
                    return self.settle()
            time.sleep(0.01)
        raise TimeoutError(url)

    def settle(self):
        frames = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
        self.call("Runtime.evaluate", expression=frames, awaitPromise=True)

    def value(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def each(self, selector, expression="e.textContent"):
        return self.value(f"[...document.querySelectorAll({selector!r})].map(e => {expression})")

    def follow(self, selector):
        """Click on a link to another page, and wait for that."""
        url = self.each(selector, "e.closest('a').href")[0]
        self.click(selector, stays=False)
        self._arrive(url)

    def click(self, selector, at="[box.width / 2, box.height / 2]", stays=True):
        """Scroll to a point of an element, and press the mouse or, on a phone, a finger there."""
        x, y = self.value(
            f"{{const e = document.querySelector({selector!r});"
            "e.scrollIntoView({inline: 'center'});"
            f"const box = e.getBoundingClientRect(), [x, y] = {at}; [box.x + x, box.y + y]}}"
        )
        if self._is_phone:
            self.settle()
            self.call("Input.dispatchTouchEvent", type="touchStart", touchPoints=[{"x": x, "y": y}])
            self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
            return stays and self.settle()
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def type(self, selector, text):
        self.each(selector, "(e.focus(), e.select())")
        self.call("Input.insertText", text=text)


@contextmanager
def browser(folder):
    program = next(filter(None, map(shutil.which, NAMES)), None)
    if not program or sys.platform == "win32":
        pytest.skip("Chromium or Chrome is not on the PATH")
    flags = [*FLAGS.split(), f"--user-data-dir={folder}", *["--no-sandbox"] * (os.geteuid() == 0)]
    # It takes commands from descriptor 3, and answers on 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield Page(process)
        finally:
            process.terminate()
