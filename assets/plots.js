// What the page does with figures beyond drawing them: sizes, clicks, zoom, pictures and the hull's animation.
window.wecscope ??= {};

wecscope.plots = (() => {
  const frames = () => [...document.querySelectorAll("[data-plot]")];
  const graphIn = (element) => element.querySelector(".js-plotly-plot");
  let lastSizes = "", resizeTimer = null;

  // The server sets labels and equal axes in pixels, so it is told each visible figure's size.
  function measure() {
    const visible = frames().filter((frame) => frame.clientWidth);
    return Object.fromEntries(visible.map((frame) => [frame.dataset.plot, [frame.clientWidth, frame.clientHeight]]));
  }

  function onResize() {
    clearTimeout(resizeTimer);
    resizeTimer = setTimeout(() => JSON.stringify(measure()) !== lastSizes && wecscope.plots.unzoom(), 60);
  }

  function listen(frame) {
    const graph = graphIn(frame);
    if (!graph?.on || graph.listened) return;
    graph.listened = true;
    graph.on("plotly_doubleclick", wecscope.plots.unzoom);
    graph.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((key) => key.includes(".range"))) frame.classList.add("zoomed");
    });
    graph.on("plotly_click", ({ points: [point] }) => {
      const keys = frame.dataset.clickSets.split(" ").filter(Boolean);
      const values = point.customdata ?? [Number(point.x.toPrecision(3))];
      if (keys.length) wecscope.session.set(Object.fromEntries(keys.map((key, index) => [key, values[index]])));
    });
  }

  // The server sends every frame of one repeat period. They are only blended and shown here.
  let film = null, clock = null;
  function project(now) {
    if (!film) return void (clock = null);
    clock ??= now;
    const place = film.start + (now - clock) / 1000 / film.step, count = film.surface.length;
    const here = Math.floor(place) % count, next = (here + 1) % count, blend = (a, b) => a + (b - a) * (place % 1);
    const positions = film.positions.map((position) => blend(position[here], position[next]));
    const surface = film.surface[here].map((height, index) => blend(height, film.surface[next][index]));
    const moved = film.movers.map(({ body, rest, weights }) => rest.map((y, i) => (y === null ? y : y + weights[i] * positions[body])));
    const graph = graphIn(document.querySelector('[data-plot="hull"]'));
    if (graph?.layout?.meta?.film) {
      Plotly.restyle(graph, { y: [surface, ...moved] }, [film.surfaceTrace, ...film.movers.map((mover) => mover.trace)]);
    }
    requestAnimationFrame(project);
  }

  document.addEventListener("wecscope:reply", ({ detail: reply }) => {
    if (!reply) return;
    const running = film || clock !== null;
    film = reply.props.hull?.figure.layout.meta.film;
    if (film && !running) requestAnimationFrame(project);
  });

  return {
    sizes() {
      const sizes = measure();
      lastSizes = JSON.stringify(sizes);
      return sizes;
    },
    // A new figure keeps the user's zoom, unless its axes have come to mean something else.
    withZoom(id, figure) {
      const frame = document.querySelector(`[data-plot="${id}"]`), now = graphIn(frame)?.layout;
      if (now?.uirevision !== figure.layout.uirevision) frame.classList.remove("zoomed");
      if (!frame.classList.contains("zoomed")) return figure;
      const zoomed = ["xaxis", "yaxis"].filter((axis) => figure.layout[axis] && !figure.layout[axis].fixedrange);
      const axes = zoomed.map((axis) => [axis, { ...figure.layout[axis], range: [...now[axis].range] }]);
      return { ...figure, layout: { ...figure.layout, ...Object.fromEntries(axes) } };
    },
    watch() {
      const observer = new ResizeObserver(onResize);
      for (const frame of frames()) {
        observer.observe(frame);
        frame.addEventListener("pointerover", () => listen(frame));
      }
    },
    unzoom() {
      frames().forEach((frame) => frame.classList.remove("zoomed"));
      wecscope.session.unzoom();
    },
    download(panel, format) {
      const frame = panel.querySelector("[data-plot]");
      const size = { width: frame.clientWidth, height: frame.clientHeight, scale: format === "png" ? 3 : 1 };
      Plotly.downloadImage(graphIn(frame), { format, filename: `wecscope-${frame.dataset.plot}`, ...size });
    },
  };
})();
