// Plotly needs 25 to 50 ms a figure, too long for four figures to follow a slider. While a figure's axes hold still,
// its lines, markers and labels are sketched here instead, over Plotly's own axes. Plotly takes over at the first pause.
window.wecscope ??= {};

wecscope.sketch = (() => {
  const layouts = new Map();
  const SYMBOLS = {
    circle: "M1,0A1,1 0 1,1 -1,0A1,1 0 1,1 1,0",
    square: "M1,1H-1V-1H1Z",
    diamond: "M1.3,0L0,1.3L-1.3,0L0,-1.3Z",
    "triangle-up": "M-1.15,.5H1.15L0,-1Z",
    x: "M0,.57l.57,.57l.57,-.57l-.57,-.57l.57,-.57l-.57,-.57l-.57,.57l-.57,-.57l-.57,.57l.57,.57l-.57,.57l.57,.57Z",
  };
  const frameOf = (id) => document.querySelector(`[data-plot="${id}"]`);
  const each = (value, index) => (Array.isArray(value) ? value[index] : value);

  function element(tag, attributes, ...children) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  // The rectangle of the plot that a trace is in, and the map from its values to pixels there.
  function plotOf(trace, layout, frame) {
    const { l, r, t, b } = layout.margin, across = frame.clientWidth - l - r, down = frame.clientHeight - t - b;
    const { range: [bottom, top], domain: [low, high] = [0, 1] } = layout[`yaxis${trace.yaxis?.slice(1) ?? ""}`];
    const [left, right] = layout.xaxis.range, height = down * (high - low);
    return {
      box: { x: l, y: t + down * (1 - high), width: across, height },
      x: (value) => ((across * (value - left)) / (right - left)).toFixed(1),
      y: (value) => ((height * (top - value)) / (top - bottom)).toFixed(1),
    };
  }

  function lines(trace, points, plot, before, id) {
    const d = points.map((point, index) => (point ? `${points[index - 1] ? "L" : "M"}${point}` : "")).join("");
    const closing = {
      toself: "Z",
      tozeroy: `V${plot.y(0)}H${points[0]?.[0]}Z`,
      tonexty: `L${[...before].reverse().join("L")}Z`,
    }[trace.fill];
    const { color, width, dash } = trace.line, parts = [];
    if (closing) parts.push(element("path", { d: d + closing, fill: trace.fillcolor }));
    if (trace.fillpattern) {
      const { size, fgcolor } = trace.fillpattern;
      const tile = { id, width: size, height: size, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
      parts.push(element("pattern", tile, element("rect", { width: 0.9, height: size, fill: fgcolor })));
      parts.push(element("path", { d: d + closing, fill: `url(#${id})` }));
    }
    const dashes = dash === "solid" ? undefined : dash;
    return [...parts, element("path", { d, fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dashes })];
  }

  const markers = ({ marker }, points) =>
    points.map((point, index) =>
      element("path", {
        d: SYMBOLS[each(marker.symbol, index) ?? "circle"],
        transform: `translate(${point}) rotate(${each(marker.angle, index) ?? 0}) scale(${marker.size / 2})`,
        fill: each(marker.color, index),
      }));

  const withoutMarkup = (row) => row.replace(/<.*?>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code));

  const text = ({ text: texts, textfont }, points) =>
    points.flatMap(([x, y], index) =>
      texts[index].split("<br>").map((row, place, rows) => {
        const style = { "font-size": textfont.size, "font-weight": texts[index].includes("<b>") ? "bold" : undefined };
        const shift = textfont.size * (0.25 + 1.3 * (place - (rows.length - 1) / 2));
        const at = { x, y: Number(y) + shift, "text-anchor": "middle", fill: each(textfont.color, index) };
        return element("g", { class: "textpoint" }, element("text", { ...at, ...style }, withoutMarkup(row)));
      }));

  const MODES = { lines, markers, text };

  function clear(id) {
    frameOf(id).querySelector(".sketch")?.remove();
    frameOf(id).classList.remove("sketching");
  }

  // Over the axes that Plotly has on screen. False if it has none yet.
  function paint(id, traces) {
    const frame = frameOf(id), layout = frame.querySelector(".js-plotly-plot")?.layout;
    if (!layout?.margin) return false;
    let before = [];
    const layers = traces.map((trace, order) => {
      const plot = plotOf(trace, layout, frame);
      const points = trace.y.map((y, i) => (y === null ? null : [plot.x(trace.x?.[i] ?? trace.x0 + i * trace.dx), plot.y(y)]));
      const parts = MODES[trace.mode](trace, points, plot, before, `${id}-pattern-${order}`);
      before = points;
      return element("svg", plot.box, ...parts);
    });
    clear(id);
    frame.append(element("svg", { class: "sketch" }, ...layers));
    frame.classList.add("sketching");
    return true;
  }

  return {
    paint, clear,
    // False if only Plotly can draw this figure.
    draw(id, figure) {
      const plain = figure.data.every((trace) => trace.type === "scatter" && trace.mode in MODES);
      return plain && layouts.get(id) === JSON.stringify(figure.layout) && paint(id, figure.data);
    },
    // Plotly is about to draw this figure, or has it on screen already.
    handOver(id, figure, redrawing) {
      const frame = frameOf(id);
      layouts.set(id, JSON.stringify(figure.layout));
      if (redrawing && frame.classList.contains("sketching")) {
        frame.querySelector(".js-plotly-plot").once("plotly_afterplot", () => clear(id));
      } else clear(id);
    },
  };
})();
