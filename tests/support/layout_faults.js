// Text that is cut off or overprinted, and plots that cannot be read, in words.
() => {
  const faults = [],
    visible = (selector, root = document) => [...root.querySelectorAll(selector)].filter((e) => e.checkVisibility());
  // The box of a line of text is some pixels larger than its letters.
  const shared = (a, b) =>
    Math.min(
      Math.min(a.right, b.right) - Math.max(a.left, b.left),
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top),
    );

  for (const e of [document.documentElement, ...visible("#main, #shell > aside, .sections, .long, #pins")])
    if (e.scrollWidth > e.clientWidth + 1) faults.push(`scrolls sideways: ${e.id || e.className || e.tagName}`);
  for (const e of visible("#pins textarea"))
    if (e.scrollHeight > e.clientHeight + 3) faults.push(`is cut off: ${e.value}`);

  // Every line of text must lie within its own box, and clear of the others there.
  const BOXES = "td, th, .tile, .lead, .field, .panel, .toolbar, #verdict, #cell, #lesson, #top, .sections, .help";
  const FLOATING = "svg, .job, .menu > :not(summary), .formula ul, mjx-container, textarea, select, #notices, #meaning";
  const lines = [],
    walker = document.createTreeWalker(document.getElementById("shell") ?? document.head, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement: parent } = walker.currentNode;
    if (!data.trim() || !parent.checkVisibility() || parent.closest(FLOATING) || !parent.closest(BOXES)) continue;
    const range = document.createRange();
    range.selectNode(walker.currentNode);
    const isListed = parent.closest(".long"),
      area = parent.closest(".long, .sections, #main, #shell > aside, #top"),
      frames = [parent.closest(BOXES), parent.closest(".panel")].filter(Boolean);
    for (const box of range.getClientRects()) {
      const isCut = frames.some((frame) => {
        const edge = frame.getBoundingClientRect(),
          scrolls = frame.matches(".sections") || (isListed && frame.matches(".panel"));
        const beside = Math.max(edge.left - box.left, box.right - edge.right);
        return beside > 2 || (!scrolls && Math.max(edge.top - box.top, box.bottom - edge.bottom) > 3);
      });
      const isElided =
        getComputedStyle(parent).textOverflow === "ellipsis" && parent.scrollWidth > parent.clientWidth + 1;
      if (isCut || (isElided && !parent.closest(".file"))) faults.push(`is cut off: ${data}`);
      const under = lines.find((line) => line.area === area && shared(line.box, box) > 4);
      if (under) faults.push(`"${data}" overprints "${under.data}"`);
      lines.push({ data, box, area });
    }
  }

  for (const plot of visible(".js-plotly-plot")) {
    const frame = plot.getBoundingClientRect(),
      name = plot.closest("[data-plot]")?.dataset.plot ?? "report";
    const texts = visible("svg text", plot)
      .filter((e) => e.textContent.trim() && !e.closest(".contourlabels, .hoverlayer"))
      .map((e) => ({ words: e.textContent, box: e.getBoundingClientRect() }));
    const beyond = ({ left, right, top, bottom }) =>
      Math.max(frame.left - left, right - frame.right, frame.top - top, bottom - frame.bottom);
    texts.forEach(({ words, box }, place) => {
      if (beyond(box) > 2.5) faults.push(`${name}: "${words}" is cut off`);
      for (const other of texts.slice(0, place))
        if (shared(box, other.box) > 3) faults.push(`${name}: "${words}" overprints "${other.words}"`);
    });
    if (plot.querySelector(".legend .scrollbar[height]:not([height='0'])"))
      faults.push(`${name}: the legend hides entries`);
    for (const [key, axis] of Object.entries(plot._fullLayout)) {
      if (!/^[xy]axis\d*$/.test(key) || !axis.visible || !axis._length || axis.type === "category") continue;
      if (axis._length < 30) faults.push(`${name}: ${key} is only ${Math.round(axis._length)} px`);
      if (visible(`.${axis._id}tick text`, plot).length < 2 && !(axis.tickvals?.length === 1 && name === "seeds"))
        faults.push(`${name}: ${key} has no scale`);
    }
  }
  return faults;
};
