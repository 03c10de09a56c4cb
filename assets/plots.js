// What the page does with figures beyond drawing them: sizes, clicks, zoom, full screen and pictures.
window.wecscope ??= Object();

wecscope.plots = (() => {
  const BASIS_HEIGHT = 20,
    RESIZE_MS = 60;
  const frames = () => [...document.querySelectorAll("[data-plot]")];
  const graphIn = (element) => element.querySelector(".js-plotly-plot");
  let lastSizes = /** @type {PageRequest["sizes"]} */ ({}),
    lastWatched = null,
    resizeTimer = null;

  // The server sets labels and equal axes in pixels, so it is told each visible figure's size.
  /** @returns {PageRequest["sizes"]} */
  function measure() {
    const visible = frames().filter((frame) => frame.clientWidth);
    return Object.fromEntries(visible.map((frame) => [frame.dataset.plot, [frame.clientWidth, frame.clientHeight]]));
  }

  // A held slider keeps the sizes that it began with, so the figures are fitted when it is let go.
  function fit() {
    if (wecscope.session.dragging()) return;
    if (JSON.stringify(measure()) !== JSON.stringify(lastSizes)) wecscope.plots.unzoom();
  }

  function fitSoon() {
    clearTimeout(resizeTimer);
    resizeTimer = setTimeout(fit, RESIZE_MS);
  }

  function listen(frame) {
    const graph = graphIn(frame);
    if (!graph?.on || graph.listened) return;
    graph.listened = true;
    graph.on("plotly_doubleclick", wecscope.plots.unzoom);
    graph.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((key) => key.includes(".range"))) frame.classList.add("zoomed");
    });
    graph.on("plotly_click", ({ points: [point] }) => choose(graph, point));
  }

  // A figure whose keys depend on the case names them itself.
  const clickKeys = (frame, layout) => layout.meta?.keys ?? frame.dataset.clickSets.split(" ").filter(Boolean);

  function choose(graph, point) {
    const keys = clickKeys(graph.closest("[data-plot]"), graph.layout),
      values = point.customdata ?? [Number(point.x.toPrecision(3))];
    const changes = Object.fromEntries(keys.map((key, index) => [key, values[index]]));
    if (keys.length) wecscope.session.set({ ...graph.layout.meta?.also, ...changes });
  }

  // An expanded panel leaves the sidebar in view, so that its sliders can still be dragged.
  function expand(panel) {
    const before = document.querySelector(".panel.expanded"),
      opening = panel && panel !== before;
    before?.classList.remove("expanded");
    document.body.classList.toggle("expanding", Boolean(opening));
    if (opening) {
      panel.classList.add("expanded");
      document.documentElement.requestFullscreen?.().catch(() => {});
    } else if (document.fullscreenElement) document.exitFullscreen();
  }
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || expand(null));

  document.addEventListener("wecscope:reply", ({ detail: reply }) => {
    if (!reply) return;
    const watched = document.getElementById(`${reply.watch}-panel`);
    if (watched !== lastWatched) lastWatched?.classList.remove("watched");
    watched?.classList.add("watched");
    lastWatched = watched;
    const expanded = document.body.classList.contains("expanding") && document.querySelector(".expanded [data-plot]");
    if (expanded && !reply.props[expanded.dataset.plot]) expand(null);
  });

  return {
    expand,
    fit,
    // Measuring takes too long to be done while a slider is held.
    sizes(held) {
      if (!held) lastSizes = measure();
      return lastSizes;
    },
    sizeOf: (id) => /** @type {[number, number]} */ (lastSizes[id]),
    // A new figure keeps the user's zoom, unless its axes have come to mean something else.
    withZoom(id, figure) {
      const frame = document.querySelector(`[data-plot="${id}"]`),
        now = graphIn(frame)?.layout;
      if (clickKeys(frame, figure.layout).length) wecscope.keyboard.enable(frame, choose);
      if (now?.uirevision !== figure.layout.uirevision) frame.classList.remove("zoomed");
      if (!frame.classList.contains("zoomed")) return figure;
      const zoomed = ["xaxis", "yaxis"].filter((axis) => figure.layout[axis] && !figure.layout[axis].fixedrange);
      const axes = zoomed.map((axis) => [axis, { ...figure.layout[axis], range: [...now[axis].range] }]);
      return { ...figure, layout: { ...figure.layout, ...Object.fromEntries(axes) } };
    },
    watch() {
      const observer = new ResizeObserver(fitSoon);
      document.addEventListener("pointerup", fitSoon);
      for (const frame of frames()) {
        observer.observe(frame);
        frame.addEventListener("pointerover", () => listen(frame));
      }
    },
    unzoom() {
      for (const frame of frames()) frame.classList.remove("zoomed");
      wecscope.session.unzoom();
    },
    // A picture leaves the page, so it takes its basis with it.
    download(panel, format) {
      const frame = panel.querySelector("[data-plot]"),
        { data, layout } = graphIn(frame),
        words = [...panel.querySelectorAll(".basis > *")].map((part) => part.textContent).filter(Boolean),
        room = words.length ? BASIS_HEIGHT : 0;
      const text = words.join(" · ").replace(/[<>&$%]/g, (sign) => `&#${sign.charCodeAt(0)};`),
        title = { text, font: { size: 11 }, x: 0.01, y: 1, yanchor: "top", pad: { t: 4 } },
        margin = { ...layout.margin, t: layout.margin.t + room };
      const size = { width: frame.clientWidth, height: frame.clientHeight + room, scale: format === "png" ? 3 : 1 };
      const picture = { data, layout: { ...layout, title, margin } };
      Plotly.downloadImage(picture, { format, filename: `wecscope-${frame.dataset.plot}`, ...size });
    },
  };
})();
