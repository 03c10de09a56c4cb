// The hull's animation, and its cursor on the time plots. The server sends every frame,
// and they are only blended and shown here.
(() => {
  const frameOf = (id) => document.querySelector(`[data-plot="${id}"]`);
  const cursor = Object.assign(document.createElement("div"), { className: "cursor" });
  let film = null,
    figure = null,
    duration = 0,
    painted = "",
    clock = null,
    playing = false;

  function tracesAt(place) {
    const count = film.surface.length,
      here = Math.floor(place) % count,
      next = (here + 1) % count;
    const blend = (a, b) => a + (b - a) * (place % 1);
    const signals = film.signals.map((signal) => blend(signal[here], signal[next]));
    const traces = figure.data.map((trace) => ({ ...trace }));
    traces[film.surfaceTrace].y = film.surface[here].map((height, index) => blend(height, film.surface[next][index]));
    for (const { trace, axis, rest, terms } of film.movers) {
      const shift = (index) => terms.reduce((sum, [signal, weights]) => sum + weights[index] * signals[signal], 0);
      traces[trace][axis] = rest.map((value, index) => (value === null ? null : value + shift(index)));
    }
    return traces;
  }

  function showCursor(time) {
    const frame = frameOf(film.clock),
      { margin, xaxis } = frame.querySelector(".js-plotly-plot")?.layout ?? {};
    if (!margin) return;
    const share = (time - xaxis.range[0]) / (xaxis.range[1] - xaxis.range[0]);
    if (!cursor.isConnected) frame.append(cursor);
    cursor.hidden = share < 0 || share > 1;
    cursor.style.bottom = `${margin.b}px`;
    cursor.style.translate = `${margin.l + share * (frame.clientWidth - margin.l - margin.r)}px`;
  }

  function project(now) {
    playing = Boolean(film);
    if (!film) {
      cursor.remove();
      wecscope.sketch.clear(painted);
      clock = null;
      return;
    }
    clock ??= now;
    const place = film.start + (now - clock) / 1000 / film.step;
    if (painted && painted !== film.plot) wecscope.sketch.clear(painted);
    painted = film.plot;
    wecscope.sketch.paint(painted, { ...figure, data: tracesAt(place) });
    if (film.clock) showCursor((place * film.step) % duration);
    requestAnimationFrame(project);
  }

  document.addEventListener("wecscope:reply", ({ detail: reply }) => {
    if (!reply) return;
    film = (reply.props["hull-play"] ?? reply.props["motion-play"])?.spec?.film;
    if (!film) return;
    figure = reply.props[film.plot].figure;
    if (film.clock) duration = reply.props[film.clock].figure.layout.xaxis.range[1];
    if (!playing) requestAnimationFrame(project);
    playing = true;
  });
})();
