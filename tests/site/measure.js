// What is wrong with the layout of the open page, as lists of the text concerned.
(() => {
  const root = document.documentElement;
  const all = (query) => [...document.querySelectorAll(query)].filter((e) => e.checkVisibility());
  const told = (element) => `${element.tagName}.${element.className}: ${element.textContent.slice(0, 90)}`;
  const tooWide = (box) => box.clientWidth > 0 && box.scrollWidth > box.clientWidth + 2;
  const boxes = all("main, main :is(div, p, li, ul, pre, td, th, summary, h1, h2, h3)").filter(tooWide);
  const shaded = (box) => getComputedStyle(box).backgroundAttachment.includes("local");
  const isDrawing = (box) => box.matches(".scroll:has(> svg)");
  const numbers = [], range = document.createRange();
  const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode, holder = node.parentElement;
    for (const found of node.data.matchAll(/\b\d+(\.\d+(e[-+]\d+)?|e[-+]\d+)\b/g)) {
      if (!holder.checkVisibility() || holder.closest(".detail pre, .graph")) continue;
      range.setStart(node, found.index);
      range.setEnd(node, found.index + found[0].length);
      const lines = new Set([...range.getClientRects()].map((each) => Math.round(each.top)));
      if (lines.size > 1 || range.getBoundingClientRect().right > root.clientWidth) numbers.push(found[0]);
    }
  }
  const outside = (text) => {
    const a = text.getBoundingClientRect(), b = text.ownerSVGElement.getBoundingClientRect();
    return a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1;
  };
  const faults = {
    page: root.scrollWidth > root.clientWidth ? [root.scrollWidth] : [],
    overflowing: boxes.filter((box) => !shaded(box)).map(told),
    scrolling: boxes.filter((box) => shaded(box) && !isDrawing(box)).map(told),
    cutNumbers: numbers,
    clippedLabels: all("svg text").filter(outside).map((text) => text.textContent),
    injected: [...document.querySelectorAll("img, main :not(main) script")].map(told),
  };
  return Object.fromEntries(Object.entries(faults).filter(([, found]) => found.length));
})()
