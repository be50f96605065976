// Finds text that overlaps other text or is cut off, in each frame of the page that loads this.

/** Each line of each text, with the box of its letters. */
function linesOf(page) {
  const lines = [];
  const walker = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT);
  const range = page.createRange();
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node.data.trim()) {
      range.selectNodeContents(node);
      for (const box of range.getClientRects()) {
        if (box.width > 0) lines.push({ node, box });
      }
    }
  }
  return lines;
}

/** A box also holds the room for accents and descenders, so neighbours may share a little. */
const SLACK = 1.5;

function isCutOff({ node, box }, page) {
  const element = node.parentElement;
  const svg = element.closest("svg");
  const scroller = element.closest(".wide");
  const frame = (svg ?? element.closest("td, th") ?? page.documentElement).getBoundingClientRect();
  const sideways = box.left < frame.left - SLACK || box.right > frame.right + SLACK;
  const upright = svg && (box.top < frame.top - SLACK || box.bottom > frame.bottom + SLACK);
  return sideways || upright || (!scroller && box.right > page.documentElement.clientWidth + SLACK);
}

function faultsOf(page) {
  page.querySelectorAll("details").forEach(details => (details.open = true));
  const lines = linesOf(page).sort((a, b) => a.box.top - b.box.top);
  const faults = lines.filter(line => isCutOff(line, page)).map(line => `cut off: ${line.node.data}`);
  lines.forEach((line, i) => {
    for (let k = i + 1; k < lines.length && lines[k].box.top < line.box.bottom - SLACK; k++) {
      const other = lines[k];
      const shared = Math.min(line.box.right, other.box.right) - Math.max(line.box.left, other.box.left);
      if (shared > SLACK && other.node !== line.node) faults.push(`overlap: ${line.node.data} | ${other.node.data}`);
    }
  });
  if (page.documentElement.scrollWidth > page.documentElement.clientWidth) faults.push("the page scrolls sideways");
  return { texts: lines.length, faults };
}

addEventListener("load", () => {
  const frames = [...document.querySelectorAll("iframe")];
  const results = frames.map(frame => ({ page: frame.title, ...faultsOf(frame.contentDocument) }));
  frames.forEach(frame => frame.remove());
  document.body.textContent = encodeURIComponent(JSON.stringify(results));
});
