// Buttons, keys and dropped files. A button says what it does in data-action, data-set or data-download.
window.wecscope ??= {};

(() => {
  const LARGEST_FILE = 1e6;
  const root = document.documentElement, prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const showTheme = () => (root.dataset.theme = localStorage.getItem("theme") ?? (prefersDark.matches ? "dark" : "light"));
  showTheme();
  prefersDark.addEventListener("change", () => (showTheme(), wecscope.session.send()));

  function openFile(file) {
    if (!file) return;
    if (file.size > LARGEST_FILE) return wecscope.session.refuse(`${file.name} is larger than 1 MB, too large for a case.`);
    const reader = new FileReader();
    reader.onload = () => wecscope.session.send({ file: reader.result.split(",")[1] ?? "" });
    reader.readAsDataURL(file);
  }

  async function download(name) {
    const { session } = wecscope;
    await session.settled();
    if (!document.getElementById("staleness").hidden) return session.refuse("Nothing was saved, since the result is out of date.");
    const { shown, view } = session.state();
    const response = await session.post(`api/download/${name}`, { shown, view }).catch(() => null);
    if (!response) return session.refuse("The server does not answer, so nothing was saved.");
    if (!response.ok) return session.refuse(await session.problemIn(response));
    const stem = (shown.name ?? "").toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "wecscope";
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: `${stem}-${name}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  }

  const ACTIONS = {
    undo: () => wecscope.history.undo(),
    redo: () => wecscope.history.redo(),
    reset: () => wecscope.history.reset(),
    revert: () => wecscope.session.send({ restore: wecscope.session.state().shown }),
    cancel: () => wecscope.session.cancel(),
    dismiss: () => wecscope.session.refuse(""),
    unzoom: () => wecscope.plots.unzoom(),
    svg: (button) => wecscope.plots.download(button.closest(".panel"), "svg"),
    png: (button) => wecscope.plots.download(button.closest(".panel"), "png"),
    open() {
      const input = Object.assign(document.createElement("input"), { type: "file", accept: ".toml,.txt" });
      input.onchange = () => openFile(input.files[0]);
      input.click();
    },
    async link() {
      await wecscope.session.settled();
      try {
        await navigator.clipboard.writeText(location.href);
        wecscope.session.toast("The link is copied. It holds the whole case.");
      } catch {
        wecscope.session.toast("Copy the link from the address bar. It holds the whole case.");
      }
    },
    theme() {
      localStorage.setItem("theme", root.dataset.theme === "dark" ? "light" : "dark");
      showTheme();
      wecscope.session.send();
    },
  };

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu[open]")) if (menu !== except) menu.open = false;
  }

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("button"), { action, set, download: name } = button?.dataset ?? {};
    closeMenus(button ? null : target.closest(".menu"));
    if (action) ACTIONS[action](button);
    if (set) wecscope.session.set(JSON.parse(set));
    if (name) download(name);
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") closeMenus();
    if (!(event.ctrlKey || event.metaKey) || event.target.matches("[data-typing]")) return;
    const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    ACTIONS[action]();
  });

  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    openFile(event.dataTransfer.files[0]);
  });
})();
