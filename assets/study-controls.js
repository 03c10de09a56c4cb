// The controls for the numbers that a study varies, and for its objectives.
window.wecscope ??= Object();

(() => {
  const { createElement: h } = React;
  const set = (key, value) => wecscope.session.set({ [key]: value });

  // A row is a key, its lowest value and its highest. An option is a key, its label and a range to start from.
  function ranges({ key, rows, units, options, most }) {
    const send = (next) => set(key, next.map((row) => row.join(":")).join(";"));
    const fresh = ([name, , low, high]) => [name, low, high];
    const unused = options.filter(([name]) => !rows.some((row) => row[0] === name));
    const row = ([name, ...ends], place) => {
      const own = options.find(([other]) => other === name) ?? [name, name];
      const change = (event) => send(rows.with(place, fresh(options.find(([other]) => other === event.target.value))));
      const end = (label, side) =>
        h(wecscope.Box, {
          spec: {
            key: `${key}-${place}-${label}`,
            text: ends[side] ?? "",
            bareUnit: units[place][side] ?? "",
            label: `${own[1]}, ${label}`,
          },
          onCommit: (text) => send(rows.with(place, [name, ...[ends[0], ends[1]].with(side, text)])),
        });
      return h(
        "div",
        { key: place, className: "range" },
        h(
          "select",
          {
            id: place ? `${key}-${place}` : key,
            value: name,
            "aria-label": `Varied number ${place + 1}`,
            onChange: change,
          },
          [own, ...unused].map(([value, text]) => h("option", { key: value, value }, text)),
        ),
        h(
          "button",
          {
            "aria-label": `Stop varying ${own[1]}`,
            disabled: rows.length < 2,
            onClick: () => send(rows.toSpliced(place, 1)),
          },
          "✕",
        ),
        end("lowest", 0),
        "to",
        end("highest", 1),
      );
    };
    return [
      h(
        "button",
        { className: "toggle", disabled: rows.length >= most, onClick: () => send([...rows, fresh(unused[0])]) },
        "Vary one more",
      ),
      rows.map(row),
    ];
  }

  function formulas(spec) {
    const lines = spec.text.split("\n").filter(Boolean);
    const pick = ({ target }) =>
      set(
        spec.key,
        (lines.length > 1 || spec.key !== "study.maximise" ? [...lines, target.value] : [target.value]).join("\n"),
      );
    return [
      spec.options &&
        h(
          "select",
          { id: `${spec.key}-list`, value: "", "aria-label": `${spec.label}: choose from a list`, onChange: pick },
          [["", "Choose…"], ...spec.options].map(([value, text]) => h("option", { key: value, value }, text)),
        ),
      h(wecscope.FormulaBox, {
        spec,
        tag: "textarea",
        rows: Math.max(
          1,
          lines.reduce((sum, line) => sum + Math.ceil(line.length / 40), 0),
        ),
      }),
    ];
  }

  wecscope.studyControls = { ranges, formulas };
})();
