"""Open the pages from files in headless Chromium, and measure what it lays out."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

pytestmark = pytest.mark.browser

# The pages have no script, so a page of the test's own loads each one in a frame.
PROBE = """<!DOCTYPE html><meta charset="utf-8"><pre id="result"></pre><script>
function measure(frame) {
  const page = frame.contentDocument, all = (query) => [...page.querySelectorAll(query)];
  const step = page.querySelector("#steps .step:has(pre)"), query = step?.querySelector("pre");
  const folding = [];
  if (step) {
    step.parentElement.querySelector("summary").click();
    folding.push(query.checkVisibility());
    step.querySelector("summary").click();
    folding.push(query.checkVisibility());
  }
  const sub = page.querySelector("#statement msub"), root = page.documentElement;
  const bottom = (element) => element.getBoundingClientRect().bottom;
  const outside = (text) => {
    const a = text.getBoundingClientRect(), b = text.ownerSVGElement.getBoundingClientRect();
    return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom;
  };
  return {
    title: page.title, folding,
    overflow: root.scrollWidth - root.clientWidth,
    subscript: sub && bottom(sub.children[1]) > bottom(sub.children[0]),
    scrolling: all(".claim .formula").filter((f) => f.scrollWidth > f.clientWidth + 1).length,
    drawings: all("svg").filter((svg) => svg.getBoundingClientRect().height > 50).length,
    clipped: all("svg text").filter(outside).length,
    injected: all("script, img").length,
  };
}
onload = () => {
  result.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(measure));
};
</script>"""
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
)


def chromium():
    given = os.environ.get("CHROMIUM")
    names = [given] if given else ["chromium", "chromium-browser", "google-chrome"]
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        pytest.fail(
            f"Chromium was not found (tried {', '.join(names)}): put it on PATH or set $CHROMIUM",
            pytrace=False,
        )
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return [found, *FLAGS.split(), *(["--no-sandbox"] if as_root else [])]


@pytest.mark.parametrize("width", [1200, 420])
def test_the_pages_work_from_files(site, records, tmp_path, width):
    files = [site / "index.html", *(site / "pages" / f"{name}.html" for name in records)]
    frames = [f'<iframe width="{width}" src="{file.as_uri()}"></iframe>' for file in files]
    probe = tmp_path / "probe.html"
    probe.write_text(PROBE + "".join(frames), encoding="utf-8")
    command = [*chromium(), f"--user-data-dir={tmp_path / 'profile'}", probe.as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=180).stdout.decode()
    index, *pages = json.loads(html.unescape(re.search(r'"result">(.*?)</pre>', dom)[1]))

    assert (index["title"], index["drawings"]) == ("Proof logs", 1)
    for page in (index, *pages):
        assert not any(page[f] for f in ("overflow", "clipped", "injected")), page
    for (name, record), page in zip(records.items(), pages, strict=True):
        assert page["title"].startswith(name)
        assert page["subscript"], "MathML is not laid out"
        assert page["drawings"] == (2 if name == "5.2" else 1)
        assert page["folding"] == ([False, True] if record.proof or record.conflict else [])
        if width > 1000:
            assert page["scrolling"] == 0, f"the claim of {name} does not wrap"
