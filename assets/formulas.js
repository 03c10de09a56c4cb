// A box for a formula. While it has the focus, it lists the names that it can take, and completes the one being typed.
window.wecscope ??= Object();

(() => {
  const { createElement: h, useRef, useState } = React;

  const wordBefore = (box) => box.value.slice(0, box.selectionStart).match(/(?<![\w.])[a-z_][\w.]*$/i)?.[0] ?? "";

  // Names that begin with the word come first, and then those that have it anywhere, or in their titles.
  function matching(names, word) {
    const wanted = word.toLowerCase(),
      begins = ([name]) => name.startsWith(wanted) || name.includes(`.${wanted}`),
      holds = ([name, title]) => `${name} ${title}`.toLowerCase().includes(wanted);
    return [...names.filter(begins), ...names.filter((entry) => !begins(entry) && holds(entry))];
  }

  wecscope.FormulaBox = ({ spec, ...rest }) => {
    const frame = useRef(null);
    const [word, setWord] = useState(null); // Null while the list is closed.
    const [active, setActive] = useState(-1);
    const offered = word === null ? [] : matching(spec.names, word);
    const box = () => frame.current.querySelector("input, textarea");

    function follow() {
      setWord(wordBefore(box()));
      setActive(-1);
    }

    function complete([name]) {
      const end = box().selectionStart;
      box().setRangeText(name, end - wordBefore(box()).length, end, "end");
      box().dispatchEvent(new Event("input", { bubbles: true }));
      setWord(null);
    }

    function onKeyDown(event) {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key],
        isUnfinished = word && offered[0]?.[0].startsWith(word) && !spec.names.some(([name]) => name === word),
        takes = (active >= 0 && ["Enter", "Tab"].includes(event.key)) || (event.key === "Tab" && isUnfinished);
      if (!offered.length) return;
      if (step && active + step >= 0) {
        const next = Math.min(active + step, offered.length - 1);
        setActive(next);
        document.getElementById(`${spec.key}-name-${next}`).scrollIntoView({ block: "nearest" });
      } else if (takes) complete(offered[Math.max(active, 0)]);
      else if (event.key === "Escape") setWord(null);
      else return void (event.key === "Enter" && setWord(null));
      event.preventDefault();
      event.stopPropagation();
    }

    const option = (entry, place) =>
      h(
        "li",
        {
          key: entry[0],
          id: `${spec.key}-name-${place}`,
          role: "option",
          "aria-selected": place === active,
          onClick: () => complete(entry),
        },
        h("code", null, entry[0]),
        h("span", null, entry[1]),
      );
    const list = {
      id: `${spec.key}-names`,
      role: "listbox",
      tabIndex: -1,
      "aria-label": "Names that a formula can use",
      onMouseDown: (event) => event.preventDefault(), // The box keeps the focus.
    };
    const aria = {
      "aria-autocomplete": "list",
      "aria-controls": list.id,
      "aria-activedescendant": active >= 0 && offered.length ? `${spec.key}-name-${active}` : undefined,
    };
    return h(
      "div",
      { ref: frame, className: "formula", onFocus: follow, onBlur: () => setWord(null), onKeyDownCapture: onKeyDown },
      h(wecscope.Box, { spec, aria, onType: (text) => text !== null && follow(), ...rest }),
      offered.length > 0 && h("ul", list, offered.map(option)),
    );
  };
})();
