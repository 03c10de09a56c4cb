// Each step of a lesson starts at its top, with its answer hidden and its figure in view.
(() => {
  let shown = null;
  document.addEventListener("wecscope:reply", ({ detail: reply }) => {
    const step = reply && `${reply.state.view.lesson}/${reply.state.view.step}`;
    if (!reply || step === shown) return;
    shown = step;
    document.getElementById("lesson-asking").open = false;
    document.querySelector("#shell > aside").scrollTop = 0;
    requestAnimationFrame(() => document.querySelector(".watched")?.scrollIntoView({ block: "nearest" }));
  });
  const reveal = ({ target }) =>
    target.id === "lesson-asking" && target.open && target.scrollIntoView({ block: "nearest", behavior: "smooth" });
  document.addEventListener("toggle", reveal, true);
})();
