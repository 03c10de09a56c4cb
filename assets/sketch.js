// Plotly needs 25 to 50 ms a figure, too long for four figures to follow a slider. So during a drag, a figure's lines,
// markers and labels are sketched here instead, over Plotly's frame. Plotly takes over at the first pause.
window.wecscope ??= Object();

wecscope.sketch = (() => {
  const layouts = new Map(),
    sources = new WeakMap();
  const SYMBOLS = {
    circle: "M1,0A1,1 0 1,1 -1,0A1,1 0 1,1 1,0",
    square: "M1,1H-1V-1H1Z",
    diamond: "M1.3,0L0,1.3L-1.3,0L0,-1.3Z",
    "triangle-up": "M-1.15,.5H1.15L0,-1Z",
    x: "M0,.57l.57,.57l.57,-.57l-.57,-.57l.57,-.57l-.57,-.57l-.57,.57l-.57,-.57l-.57,.57l.57,.57l-.57,.57l.57,.57Z",
  };
  const frameOf = (id) => document.querySelector(`[data-plot="${id}"]`);
  const each = (value, index) => (Array.isArray(value) ? value[index] : value);

  const { element, withoutMarkup, unscaled, draw: axes } = wecscope.sketchAxes;
  const tenths = (pixels) => Math.round(10 * pixels) / 10;

  // The rectangle of the plot with this y axis, and the map from its values to pixels there.
  function plotOf(yaxis, layout, [fullWidth, fullHeight]) {
    const { l, r, t, b } = layout.margin,
      across = fullWidth - l - r,
      down = fullHeight - t - b;
    const {
      range: [bottom, top],
      domain: [low, high] = [0, 1],
    } = layout[yaxis];
    const [left, right] = layout.xaxis.range,
      height = down * (high - low);
    return {
      box: { x: l, y: t + down * (1 - high), width: across, height },
      x: (value) => tenths((across * (value - left)) / (right - left)),
      y: (value) => tenths((height * (top - value)) / (top - bottom)),
    };
  }

  function lines(trace, points, plot, before, id) {
    let d = "";
    points.forEach((point, index) => {
      if (point) d += `${points[index - 1] ? "L" : "M"}${point[0]},${point[1]}`;
    });
    const closing = {
      toself: () => "Z",
      tozeroy: () => `V${plot.y(0)}H${points[0]?.[0]}Z`,
      tonexty: () => `L${[...before].reverse().join("L")}Z`,
    }[trace.fill]?.();
    const { color, width, dash } = trace.line,
      parts = [];
    if (closing) parts.push(element("path", { d: d + closing, fill: trace.fillcolor }));
    if (trace.fillpattern) {
      const { size, fgcolor } = trace.fillpattern;
      const tile = { id, width: size, height: size, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
      parts.push(element("pattern", tile, element("rect", { width: 0.9, height: size, fill: fgcolor })));
      parts.push(element("path", { d: d + closing, fill: `url(#${id})` }));
    }
    const dashes = dash === "solid" ? undefined : dash;
    return [
      ...parts,
      element("path", { d, fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dashes }),
    ];
  }

  const markers = ({ marker }, points) =>
    points.flatMap((point, index) =>
      !point
        ? []
        : element("path", {
            d: SYMBOLS[each(marker.symbol, index) ?? "circle"],
            transform: `translate(${point}) rotate(${each(marker.angle, index) ?? 0}) scale(${marker.size / 2})`,
            fill: each(marker.color, index),
          }),
    );

  const text = ({ text: texts, textfont }, points) =>
    points.flatMap((point, index) =>
      !point
        ? []
        : texts[index].split("<br>").map((row, place, rows) => {
            const [x, y] = point;
            const style = {
              "font-size": textfont.size,
              "font-weight": texts[index].includes("<b>") ? "bold" : undefined,
            };
            const shift = textfont.size * (0.25 + 1.3 * (place - (rows.length - 1) / 2));
            const at = { x, y: y + shift, "text-anchor": "middle", fill: each(textfont.color, index) };
            return element("g", { class: "textpoint" }, element("text", { ...at, ...style }, withoutMarkup(row)));
          }),
    );

  const MODES = { lines, markers, text };

  const isPlain = ({ type, mode, xaxis = "x", marker }) =>
    type === "scatter" &&
    mode in MODES &&
    xaxis === "x" &&
    [marker?.symbol ?? "circle"].flat().every((symbol) => symbol in SYMBOLS) &&
    marker?.opacity !== 0 &&
    !marker?.showscale;

  const pointsOf = (trace, plot) =>
    trace.y.map((y, index) => {
      const x = trace.x ? trace.x[index] : trace.x0 + index * trace.dx;
      return Number.isFinite(x) && Number.isFinite(y) ? [plot.x(x), plot.y(y)] : null;
    });

  // Each layer is the text that it is made from, and what makes it. Laying one out takes longer than comparing that.
  function update(sketch, layers) {
    while (sketch.children.length > layers.length) sketch.lastChild.remove();
    layers.forEach(([source, make], place) => {
      const old = sketch.children[place];
      if (old && sources.get(old) === source) return;
      const layer = old ? morph(old, make()) : sketch.appendChild(make());
      sources.set(layer, source);
    });
  }

  // Gives the node that is then on the page. One that stays there keeps its style, and its text keeps its layout.
  function morph(old, fresh) {
    if (old.nodeName !== fresh.nodeName || old.childNodes.length !== fresh.childNodes.length) {
      old.replaceWith(fresh);
      return fresh;
    }
    if (old.nodeType === Node.TEXT_NODE) {
      if (old.data !== fresh.data) old.data = fresh.data;
      return old;
    }
    for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
    for (const name of fresh.getAttributeNames()) {
      const value = fresh.getAttribute(name);
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }
    [...fresh.childNodes].forEach((child, place) => {
      morph(old.childNodes[place], child);
    });
    return old;
  }

  function clear(id) {
    frameOf(id).querySelector(".sketch")?.remove();
    frameOf(id).classList.remove("sketching", "rescaled");
  }

  // False if Plotly has no frame on screen that suits this figure.
  function paint(id, figure) {
    const frame = frameOf(id),
      onScreen = frame.querySelector(".js-plotly-plot")?.layout,
      handed = layouts.get(id);
    // Measuring the frame here would make the browser lay out the page again for each figure.
    const size = wecscope.plots.sizeOf(id);
    if (!onScreen?.margin || !size || !handed) return false;
    const whole = JSON.stringify(figure.layout),
      rescaled = whole !== handed.whole;
    if (rescaled && (frame.classList.contains("zoomed") || unscaled(figure.layout) !== handed.unscaled)) return false;
    const layout = rescaled ? figure.layout : onScreen;
    const plotAt = (yaxis) => plotOf(yaxis, layout, size);
    const plotFor = (trace) => plotAt(`yaxis${trace.yaxis?.slice(1) ?? ""}`);
    const layerOf = (trace, order) => {
      const plot = plotFor(trace),
        before = trace.fill === "tonexty" && pointsOf(figure.data[order - 1], plot);
      const parts = MODES[trace.mode](trace, pointsOf(trace, plot), plot, before, `${id}-pattern-${order}`);
      return element("svg", plot.box, ...parts);
    };
    const scale = JSON.stringify([whole, size, layout.xaxis.range, layout.yaxis.range]);
    const sketch = frame.querySelector(".sketch") ?? frame.appendChild(element("svg", { class: "sketch" }));
    update(sketch, [
      [scale + rescaled, () => (rescaled ? axes(layout, frame, size[1], plotAt) : element("g", {}))],
      ...figure.data.map((trace, order) => [
        scale + JSON.stringify([trace, trace.fill === "tonexty" && figure.data[order - 1]]),
        () => layerOf(trace, order),
      ]),
    ]);
    frame.classList.add("sketching");
    frame.classList.toggle("rescaled", rescaled);
    return true;
  }

  return {
    paint,
    clear,
    // False if only Plotly can draw this figure.
    draw: (id, figure) => figure.data.every(isPlain) && paint(id, figure),
    // Plotly is about to draw this figure, or has it on screen already.
    handOver(id, figure, redrawing) {
      const frame = frameOf(id);
      layouts.set(id, { whole: JSON.stringify(figure.layout), unscaled: unscaled(figure.layout) });
      if (redrawing && frame.classList.contains("sketching")) {
        frame.querySelector(".js-plotly-plot").once("plotly_afterplot", () => clear(id));
      } else clear(id);
    },
  };
})();
