// The controls for a file and for the modes of an imported result.
window.wecscope ??= {};

(() => {
  const { createElement: h } = React;
  const set = (key, value) => wecscope.session.set({ [key]: value });

  const file = ({ key, text, format, facts, removable, label }) => [
    h("div", { className: "chosen" },
      h("button", { id: key, title: text, onClick: () => wecscope.files.choose(key) }, text || "Choose a file…"),
      text && removable && h("button", { "aria-label": `Remove the ${label.toLowerCase()}`, onClick: () => set(key, null) }, "✕")),
    format && h("details", { id: `${key}-facts`, className: "facts", open: true },
      h("summary", null, format),
      h("dl", null, facts.map(([name, fact]) => h("div", { key: name }, h("dt", null, `${name}: `), h("dd", null, fact))))),
  ];

  function modes({ key, options, value: [first = "", second = ""] }) {
    const select = (id, value, none, change) =>
      h("select", { id, value, onChange: (event) => set(key, change(event.target.value).filter(Boolean)) },
        [["", none], ...options].map(([number, text]) => h("option", { key: number, value: number }, text)));
    return [
      select(key, first, "Choose…", (chosen) => [chosen, second]),
      h("label", { htmlFor: `${key}-against` }, "against"),
      select(`${key}-against`, second, "the ground", (chosen) => [first, chosen]),
    ];
  }

  wecscope.fileControls = { file, modes };
})();
