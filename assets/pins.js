// Where the pins are kept, and the components `PinForm` and `PinTable`. The stored text is the server's to read.
window.wecscope ??= Object();

(() => {
  const { createElement: h, useState } = React;
  const KEY = "pins",
    UNSENT = "pins-unsent",
    MOST = 6;
  const edit = (key, value) => wecscope.session.set({ [`pins.${key}`]: value });
  let unstored = null;

  // A name or a note is stored as it is typed, until the server has put it into the pins. So a reload loses nothing.
  function PinText({ spec, ...rest }) {
    const keep = (text) => JSON.stringify({ [spec.key]: text.trim() });
    const onType = (text) =>
      text === null ? localStorage.removeItem(UNSENT) : localStorage.setItem(UNSENT, keep(text));
    return h(wecscope.Box, { spec, ...rest, onType, onCommit: () => wecscope.pins.sendTyped() });
  }

  wecscope.pins = {
    async sendTyped() {
      const typed = localStorage.getItem(UNSENT);
      if (!typed) return;
      wecscope.session.set(JSON.parse(typed));
      await wecscope.session.settled();
      if (localStorage.getItem(UNSENT) === typed) localStorage.removeItem(UNSENT);
    },
    read: () => unstored ?? localStorage.getItem(KEY) ?? "",
    write(text) {
      try {
        localStorage.setItem(KEY, text);
        unstored = null;
      } catch {
        unstored = text;
        wecscope.session.refuse(
          "This browser has no room for the pins. Save them under Export before you close the page.",
        );
      }
    },
  };
  addEventListener("storage", ({ key }) => key === KEY && wecscope.session.send());

  wecscope.PinForm = ({ spec }) => {
    const [name, setName] = useState("");
    const full = spec?.count >= MOST;
    function submit(event) {
      event.preventDefault();
      edit("add", name.trim());
      setName("");
      const menu = event.target.closest(".menu");
      menu.open = false;
      menu.querySelector("summary").focus();
    }
    const box = {
      id: "pin-name",
      value: name,
      placeholder: spec?.suggestion,
      maxLength: 200,
      autoComplete: "off",
      "data-typing": "",
    };
    return h(
      "form",
      { className: "pin-form", onSubmit: submit },
      h(
        "label",
        { htmlFor: "pin-name" },
        full ? "Six pins is the most. Remove one in Compare." : "Keep this case, to compare others with it. Its name:",
      ),
      h("input", { ...box, disabled: full, onChange: (event) => setName(event.target.value) }),
      h("button", { className: "primary", disabled: full }, "Pin it"),
    );
  };

  function Head({ head }) {
    const { letter, name, pinned, baseline, present, doubts } = head;
    const button = (text, title, onClick, more) =>
      h("button", { title, "aria-label": `${text} ${letter}`, onClick, ...more }, text);
    return h(
      "th",
      { scope: "col", style: { "--idea": `var(--pin-${letter}, var(--ink))` } },
      h(
        "div",
        { className: "title" },
        h("b", { className: "letter" }, letter),
        pinned
          ? h(PinText, {
              tag: "textarea", // So that a long name wraps.
              rows: 1,
              spec: {
                key: `pins.${letter}.name`,
                text: name,
                label: `Name of pin ${letter}`,
                longest: 200,
                oneLine: true,
              },
            })
          : h("span", null, name),
        doubts.length > 0 &&
          h(
            "span",
            { className: "doubt", title: doubts.join("\n"), role: "img", "aria-label": doubts.join(". ") },
            "⚠",
          ),
      ),
      pinned &&
        h(
          "div",
          { className: "buttons" },
          button("Baseline", "Measure changes against this pin", () => edit("baseline", baseline ? "" : letter), {
            className: "toggle",
            "aria-pressed": baseline,
          }),
          button("Load", "Make this the present case", () => edit(`${letter}.load`, true), { disabled: present }),
          button("✕", "Remove this pin", () => edit(`${letter}.remove`, true), { "aria-label": `Remove ${letter}` }),
        ),
    );
  }

  const explained = (label, term) =>
    term ? h("span", { className: "term", tabIndex: 0, "aria-describedby": term }, label) : label;

  wecscope.PinTable = ({ spec }) => {
    if (!spec) return null;
    const row = (label, cells, className) =>
      h(
        "tr",
        { key: label, className },
        h("th", { scope: "row" }, explained(label, spec.terms[label])),
        cells.map((cell, place) => h("td", { key: place, "data-label": spec.heads[place].letter }, cell)),
      );
    const note = ({ letter, note: text, pinned }) =>
      pinned &&
      h(PinText, {
        tag: "textarea",
        rows: 2,
        spec: {
          key: `pins.${letter}.note`,
          text,
          placeholder: "Add a note",
          label: `Note on pin ${letter}`,
          longest: 2000,
        },
      });
    const result = ([value, change]) => [value, " ", h("span", { key: "change", className: "change" }, change)];
    return h(
      "div",
      { id: "pins" },
      h(
        "table",
        { className: "wide", style: { "--columns": spec.heads.length } },
        h(
          "thead",
          null,
          h(
            "tr",
            null,
            h("td"),
            spec.heads.map((head) => h(Head, { key: head.letter, head })),
          ),
        ),
        h(
          "tbody",
          null,
          spec.inputs.map(([label, ...cells], place) => h(React.Fragment, { key: place }, row(label, cells, "input"))),
        ),
        h(
          "tbody",
          null,
          spec.results.map(([label, cells], place) =>
            h(
              React.Fragment,
              { key: place },
              row(label, cells.map(result), spec.headings.includes(label) ? "heading" : ""),
            ),
          ),
        ),
        spec.heads.some((head) => head.pinned) && h("tbody", null, row("Note", spec.heads.map(note), "note")),
      ),
    );
  };
})();
