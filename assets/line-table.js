// The table of a hull's taut lines: for each line, its two ends, its stiffness and its pretension.
window.wecscope ??= Object();

(() => {
  const { createElement: h } = React;
  const ROWS = [
    { title: "Fairlead (m)", first: 0, names: ["fairlead x", "fairlead y", "fairlead z"] },
    { title: "Anchor (m)", first: 3, names: ["anchor x", "anchor y", "anchor z"] },
    { title: "Stiffness", first: 6, names: ["stiffness"] },
    { title: "Pretension", first: 7, names: ["pretension"] },
  ];

  // A new line is the last one on the other side of the hull, so that their pulls cancel.
  const opposite = (line) => line.map((value, column) => ([0, 1, 3, 4].includes(column) ? 0 - value : value));

  wecscope.lineTable = ({ key, rows: lines, boxes, most }) => {
    const send = (next) => wecscope.session.set({ [key]: next });

    function box(place, column, name) {
      return h(wecscope.Box, {
        key: name,
        spec: { key: `${key}-${place}-${column}`, label: `Line ${place + 1}, ${name}`, ...boxes[place][column] },
        onCommit: (text) => send(lines.with(place, lines[place].with(column, text))),
      });
    }

    function card(_, place) {
      const remove = {
        "aria-label": `Remove line ${place + 1}`,
        disabled: lines.length < 2,
        onClick: () => send(lines.toSpliced(place, 1)),
      };
      return h(
        "div",
        { key: place, className: "line" },
        h("div", null, h("b", null, `Line ${place + 1}`), h("button", remove, "✕")),
        ["x", "y", "z"].map((axis) => h("i", { key: axis }, axis)),
        ROWS.map(({ title, first, names }) => [
          h("span", { key: title, className: "title" }, title),
          names.map((name, offset) => box(place, first + offset, name)),
        ]),
      );
    }

    const add = {
      id: key,
      className: "toggle",
      "aria-label": "Add a line",
      disabled: lines.length >= most,
      onClick: () => send([...lines, opposite(lines.at(-1))]),
    };
    return [h("button", add, "Add a line"), lines.map(card)];
  };
})();
