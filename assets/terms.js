// A term explains itself on hover or focus. Each meaning is in the page once, and a term points to its own.
(() => {
  const GAP = 6;

  function explain(element) {
    const term = element?.closest?.(".term"),
      box = document.getElementById("meaning");
    if (!box) return;
    box.hidden = !term;
    if (!term) return;
    box.textContent = document.getElementById(term.getAttribute("aria-describedby")).textContent;
    const word = term.getBoundingClientRect(),
      { width, height } = box.getBoundingClientRect(),
      fitsBelow = word.bottom + GAP + height < innerHeight;
    box.style.left = `${Math.max(GAP, Math.min(word.left, innerWidth - width - GAP))}px`;
    box.style.top = `${fitsBelow ? word.bottom + GAP : word.top - GAP - height}px`;
  }

  document.addEventListener("pointerover", ({ target }) => explain(target));
  document.addEventListener("focusin", ({ target }) => explain(target));
  document.addEventListener("focusout", () => explain(null));
  document.addEventListener("scroll", () => explain(document.activeElement), true);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && explain(null));
})();
