// The components `Field` and `Sidebar`. They draw what app/dashboard/fields.py describes, and report edits to the session.
// Sliders are the browser's own, so a drag costs no redraw of the page, and keyboards and screen readers just work.
window.wecscope ??= Object();

(() => {
  const { createElement: h, useEffect, useRef, useState } = React;
  const STEPS = 240,
    MOST_BUTTONS = 5;
  const set = (key, value) => wecscope.session.set({ [key]: value });
  let gestures = 0;

  function useReplies(handler) {
    useEffect(() => {
      const listener = () => wecscope.session.busy() || handler();
      document.addEventListener("wecscope:reply", listener);
      return () => document.removeEventListener("wecscope:reply", listener);
    });
  }

  function Name({ spec }) {
    const [main, subscript] = spec.symbol.split("_");
    const symbol = main && h("span", { className: "symbol" }, h("i", null, main), h("sub", null, subscript));
    return h("label", { htmlFor: spec.key }, spec.label, " ", symbol, spec.unit && ` (${spec.unit})`);
  }

  // A number with no unit of its own is in the one that the box showed, which stays in view while it is typed.
  const isBare = (text) => /^\s*[-+−]?[\d.,][\d., ']*(e[-+]?\d+)?\s*$/i.test(text);
  const withUnit = (text, unit) =>
    unit
      ? text
          .split(";")
          .map((part) => (isBare(part) ? `${part.trimEnd()} ${unit}` : part))
          .join(";")
      : text;

  // Text is sent on Enter or on leaving the box. Until the server has answered, the box shows what was typed.
  function Box({ spec, tag = "input", rows = 4, onCommit = (text) => set(spec.key, text), onType = null, aria = {} }) {
    const [typed, setTyped] = useState(null);
    useReplies(() => typed?.sent && setTyped(null));
    function commit() {
      if (!typed || typed.sent) return;
      setTyped({ ...typed, sent: true });
      onCommit(withUnit(typed.text.trim(), typed.unit));
    }
    const last = typed?.text.split(";").at(-1),
      suffix = typed && (isBare(last) || !last.trim()) ? typed.unit : "";
    const box = h(tag, {
      id: spec.key,
      value: typed?.text ?? spec.text,
      placeholder: suffix ? "" : spec.placeholder,
      autoComplete: "off",
      spellCheck: false,
      "data-typing": typed && !typed.sent ? "" : undefined,
      rows: tag === "textarea" ? rows : undefined,
      maxLength: spec.longest,
      "aria-label": spec.control ? undefined : spec.label,
      "aria-invalid": Boolean(spec.fault),
      "aria-describedby": `${spec.key}-fault ${spec.key}-help`,
      ...aria,
      onChange(event) {
        setTyped({ text: event.target.value, unit: typed && !typed.sent ? typed.unit : spec.bareUnit });
        onType?.(event.target.value);
      },
      onBlur: commit,
      onKeyDown(event) {
        if (event.key === "Escape") {
          setTyped(null);
          onType?.(null);
        }
        if (event.key === "Enter" && (tag === "input" || spec.oneLine || event.ctrlKey || event.metaKey)) {
          event.preventDefault();
          commit();
        }
      },
    });
    return spec.bareUnit === undefined
      ? box
      : h("span", { className: "box" }, box, suffix && h("span", { className: "unit" }, suffix));
  }

  function scaleOf({ low, high, logarithmic, whole }) {
    if (whole) return { steps: high - low, toStep: (value) => value - low, toValue: (step) => low + step };
    const [there, back] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
    const width = there(high) - there(low);
    const digits = (high - low) / high < 0.1 ? 4 : 3;
    return {
      steps: STEPS,
      toStep: (value) => Math.round((STEPS * (there(value) - there(low))) / width),
      toValue: (step) => Number(back(there(low) + (width * step) / STEPS).toPrecision(digits)),
    };
  }

  // While the user holds a slider, neither its thumb nor its range follows the server, which is a step behind.
  function Slider({ spec }) {
    const [held, setHeld] = useState(null);
    const gesture = useRef(0),
      pressed = useRef(false);
    useReplies(() => held && !pressed.current && setHeld({ ...held, settled: true }));
    const holding = held && (!held.settled || held.value === spec.value) ? held : null;
    const scale = holding?.scale ?? scaleOf(spec);
    const step = holding?.step ?? scale.toStep(spec.value);
    return h("input", {
      type: "range",
      min: 0,
      max: scale.steps,
      value: step,
      style: { "--filled": `${(100 * step) / scale.steps}%` },
      "data-slider": spec.key,
      "aria-label": spec.label,
      "aria-valuetext": spec.text || spec.placeholder,
      "aria-describedby": `${spec.key}-help`,
      onPointerDown() {
        pressed.current = true;
        gesture.current = ++gestures;
      },
      onPointerUp() {
        pressed.current = false;
        if (held && !wecscope.session.busy()) setHeld({ ...held, settled: true });
      },
      onFocus() {
        gesture.current = ++gestures;
      },
      onBlur() {
        pressed.current = false;
        setHeld(null);
      },
      onChange(event) {
        const step = Number(event.target.value),
          value = scale.toValue(step);
        setHeld({ scale, step, value });
        wecscope.session.send({ set: { [spec.key]: value }, gesture: gesture.current });
      },
    });
  }

  // It comes back with its last value, unless that suited another device.
  function OnOff({ spec }) {
    const last = useRef(null);
    if (spec.text && !spec.fault) last.current = spec;
    const comeBack = () => {
      const { listed, value } = last.current?.basis === spec.basis ? last.current : spec;
      return listed && last.current.takeoffs === spec.takeoffs ? listed : value;
    };
    return h("input", {
      type: "checkbox",
      checked: Boolean(spec.text),
      "aria-label": `Apply ${spec.label.toLowerCase()}`,
      onChange: (event) => set(spec.key, event.target.checked ? comeBack() : null),
    });
  }

  // The answers to a question: buttons for a few, and a list for many unless the control is that list.
  function Choices({ spec: { key, label, control, choices } }) {
    const choose = (place) => set(key, choices[place][0]);
    if (choices.length <= MOST_BUTTONS) {
      const buttons = choices.map(([, text], place) => h("button", { key: place, onClick: () => choose(place) }, text));
      return h("span", { className: "choices" }, buttons);
    }
    if (control === "choice") return null;
    return h(
      "select",
      { value: "", "aria-label": `Choices for ${label}`, onChange: (event) => choose(event.target.value) },
      h("option", { value: "" }, "Choose…"),
      choices.map(([, text], place) => h("option", { key: place, value: place }, text)),
    );
  }

  // The options of a switch that few need.
  function More({ spec: { key, label, value, options, buttons } }) {
    const rare = options.slice(buttons),
      chosen = rare.some(([name]) => name === value) ? value : "";
    return h(
      "select",
      {
        value: chosen,
        className: chosen ? "chosen" : "",
        "aria-label": `${label}: more`,
        onChange: (event) => set(key, event.target.value),
      },
      [["", "More…"], ...rare].map(([name, text]) => h("option", { key: name, value: name, hidden: !name }, text)),
    );
  }

  const labelled = (spec, ...parts) =>
    h(
      "div",
      {
        className: `field ${spec.control} ${spec.text ? "" : "absent"} ${spec.listed ? "listed" : ""}`,
        style: { "--idea": `var(--${spec.idea ?? "muted"})` },
        "data-help": spec.help,
      },
      h("div", { className: "name" }, spec.switchable && h(OnOff, { spec }), h(Name, { spec })),
      ...parts,
      h(
        "p",
        { id: `${spec.key}-fault`, className: "fault", role: "alert" },
        spec.fault,
        spec.choices && h(Choices, { spec }),
      ),
      h("span", { id: `${spec.key}-help`, hidden: true }, spec.help),
    );

  const CONTROLS = {
    number: (spec) => labelled(spec, h(Box, { spec }), h(Slider, { spec })),
    text: (spec) => labelled(spec, h(spec.names ? wecscope.FormulaBox : Box, { spec })),
    list: (spec) => labelled(spec, h(Box, { spec, tag: "textarea", rows: spec.text ? 4 : 2 })),
    file: (spec) => labelled(spec, ...wecscope.fileControls.file(spec)),
    modes: (spec) => labelled(spec, ...wecscope.fileControls.modes(spec)),
    lines: (spec) => labelled(spec, ...wecscope.lineTable(spec)),
    picks: (spec) => labelled(spec, h(wecscope.Picks, { spec })),
    ranges: (spec) => labelled(spec, ...wecscope.studyControls.ranges(spec)),
    formulas: (spec) => labelled(spec, ...wecscope.studyControls.formulas(spec)),
    choice: (spec) =>
      labelled(
        spec,
        h(
          "select",
          { id: spec.key, value: spec.text, onChange: (event) => set(spec.key, event.target.value) },
          spec.options.map(([value, text]) => h("option", { key: value, value }, text)),
        ),
      ),
    select: (spec) =>
      h(
        "select",
        {
          id: spec.key,
          value: spec.value,
          "aria-label": spec.label,
          onChange: (event) => set(spec.key, event.target.value),
        },
        spec.options.map(([value, text]) => h("option", { key: value, value, disabled: !value }, text)),
      ),
    switch: (spec) =>
      h(
        "div",
        { className: "switch", role: "group", "aria-label": spec.label },
        spec.options
          .slice(0, spec.buttons)
          .map(([value, text]) =>
            h(
              "button",
              { key: value, "aria-pressed": value === spec.value, onClick: () => set(spec.key, value) },
              text,
            ),
          ),
        spec.buttons < spec.options.length && h(More, { spec }),
      ),
    ticks: ({ label, options }) =>
      h(
        "div",
        { className: "ticks", role: "group", "aria-label": label },
        options.map(([key, text, checked]) =>
          h(
            "label",
            { key },
            h("input", { type: "checkbox", checked, onChange: () => set(key, checked ? "no" : "yes") }),
            text,
          ),
        ),
      ),
    toggle({ key, label, value, options: [off, on] }) {
      const onClick = () => set(key, value ? off[0] : on[0]);
      return h(
        "button",
        { className: "toggle", title: label, "aria-pressed": Boolean(value), onClick },
        (value ? on : off)[1],
      );
    },
  };

  wecscope.Box = Box;
  const Field = ({ spec }) => (spec ? CONTROLS[spec.control](spec) : null);
  // During a drag, few of the sidebar's many fields change.
  const SteadyField = React.memo(Field, (old, now) => JSON.stringify(old) === JSON.stringify(now));

  function Section({ section }) {
    const element = useRef(null);
    const faulty = section.fields.find((field) => field.fault)?.key;
    useEffect(() => {
      if (!faulty) return;
      element.current.open = true;
      document.getElementById(`${faulty}-fault`).scrollIntoView({ block: "nearest" });
    }, [faulty]);
    // A section opens when one of its limits comes into force, and then stays as the user leaves it.
    const inForce = section.fields.some((field) => field.switchable && field.text);
    useEffect(() => {
      if (inForce) element.current.open = true;
    }, [inForce]);
    return h(
      "details",
      { ref: element, open: section.open },
      h("summary", null, section.title),
      section.fields.map((spec) => h(SteadyField, { key: spec.key, spec })),
      section.note && h("p", { className: "derived" }, section.note),
    );
  }

  const Aside = ({ texts }) =>
    h(
      "details",
      { id: "aside" },
      h("summary", null, `Set aside (${texts.length})`),
      h("p", { className: "derived" }, "These do not apply now. Each comes back when it does."),
      h(
        "ul",
        null,
        texts.map((text, place) => h("li", { key: place }, text)),
      ),
    );

  function Sidebar({ spec }) {
    const [help, setHelp] = useState(null);
    const explain = (event) => setHelp(event.target.closest("[data-help]")?.dataset.help);
    return h(
      "div",
      {
        id: "sidebar",
        className: spec?.more && !spec.more.value ? "few" : "",
        onMouseOver: explain,
        onFocus: explain,
        onMouseLeave: () => setHelp(null),
      },
      h(
        "div",
        { className: "sections" },
        spec?.sections.map((section) => h(Section, { key: section.title, section })),
        spec?.aside.length > 0 && h(Aside, { texts: spec.aside }),
        h(Field, { spec: spec?.more }),
      ),
      h(
        "p",
        { className: "help" },
        help ||
          spec?.note ||
          "Drag a slider, or type a value such as 300 kN or -20%. Clear a box to make it automatic.",
      ),
    );
  }

  // Each change that goes through Dash makes it check every component of the page. These take theirs directly.
  const setters = new Map();
  const direct = (Component) => (props) => {
    const [spec, setSpec] = useState(undefined);
    useEffect(() => {
      setters.set(props.id, setSpec);
      return () => void setters.delete(props.id);
    }, [props.id]);
    return h(Component, { spec: spec === undefined ? props.spec : spec });
  };
  wecscope.Field = direct(Field);
  wecscope.Sidebar = direct(Sidebar);
  wecscope.controls = {
    // False if there is no such control on the page.
    show(id, spec) {
      setters.get(id)?.(spec);
      return setters.has(id);
    },
  };
})();
