"""Drive one headless Chromium through the DevTools protocol, over a pair of pipes."""

import base64
import json
import os
import select
import shutil
import subprocess

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --hide-scrollbars --remote-debugging-pipe"
)
SECONDS = 120  # for one answer


def executable():
    given = os.environ.get("CHROMIUM")
    names = [given] if given else ["chromium", "chromium-browser", "google-chrome"]
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    tried = ", ".join(names)
    raise FileNotFoundError(f"no Chromium (tried {tried}): put it on PATH or set $CHROMIUM")


class Chromium:
    def __init__(self, profile):
        as_root = ["--no-sandbox"] * (os.geteuid() == 0)
        command = [executable(), *FLAGS.split(), *as_root, f"--user-data-dir={profile}"]
        self.process = subprocess.Popen(  # it reads from descriptor 3, and writes to 4
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        self.received, self.count, self.session = bytearray(), 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        self.call("Page.enable")

    def close(self):
        self.process.stdin.close()  # at which it quits
        try:
            self.process.wait(20)
        finally:
            self.process.kill()
            self.process.stdout.close()

    def _next(self):
        while (end := self.received.find(0)) < 0:
            ready = select.select([self.process.stdout], [], [], SECONDS)[0]
            more = self.process.stdout.read(1 << 20) if ready else b""
            assert more, "Chromium does not answer"
            self.received += more
        message = json.loads(self.received[:end])
        del self.received[: end + 1]
        return message

    def call(self, method, until=None, **params):
        """The result, once the event `until` has come too."""
        self.count += 1
        request = {"id": self.count, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        result = None
        while result is None or until:
            message = self._next()
            assert "error" not in message, message
            result = message["result"] if message.get("id") == self.count else result
            until = None if message.get("method") == until else until
        return result

    def view(self, width, media="screen", scheme="light"):
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **size)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.call("Emulation.setEmulatedMedia", media=media, features=features)

    def open(self, file):
        self.call("Page.navigate", "Page.loadEventFired", url=file.as_uri())

    def run(self, script):
        found = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in found, found
        return found["result"].get("value")

    def screenshot(self, most=6000):
        width, height = self.run("[innerWidth, document.documentElement.scrollHeight]")
        clip = {"x": 0, "y": 0, "width": width, "height": min(height, most), "scale": 1}
        found = self.call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        return base64.b64decode(found["data"])

    def pdf(self):
        """On A4, and without backgrounds, as a browser prints unless it is told otherwise."""
        self.call("Emulation.setEmulatedMedia", media="")
        paper = {"paperWidth": 8.27, "paperHeight": 11.69, "generateTaggedPDF": False}
        return base64.b64decode(self.call("Page.printToPDF", **paper)["data"])
