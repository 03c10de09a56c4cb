// Files in and out: opening by button or by drop, and downloads.
window.wecscope ??= {};

wecscope.files = (() => {
  const LARGEST_FILE = 1e6, POLL_MS = 400, LONGEST_STEM = 60;
  let exports = 0;

  function open(file) {
    if (!file) return;
    if (file.size > LARGEST_FILE) return wecscope.session.refuse(`${file.name} is larger than 1 MB, too large for a case.`);
    const reader = new FileReader();
    reader.onload = () => wecscope.session.send({ file: reader.result.split(",")[1] ?? "" });
    reader.readAsDataURL(file);
  }

  // A file that needs a long job is asked for until it is ready, or until another export or Cancel takes over.
  async function fetchWhenReady(name, body) {
    const { session } = wecscope, mine = ++exports;
    while (mine === exports) {
      const response = await session.post(`api/download/${name}`, body);
      if (mine !== exports) break;
      session.draw({ export: { hidden: response.status !== 202 } });
      if (response.status !== 202) return response;
      session.draw({ "export-progress": { value: (await response.json()).progress?.toFixed(2) } });
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    return null;
  }

  function abandon() {
    exports++;
    wecscope.session.draw({ export: { hidden: true } });
  }

  async function download(name) {
    const { session } = wecscope, ofPins = name.startsWith("pins");
    await session.settled();
    if (!ofPins && !document.getElementById("staleness").hidden) return session.refuse("Nothing was saved, since the result is out of date.");
    const { shown, view } = session.state();
    const response = await fetchWhenReady(name, { shown, view, pins: wecscope.pins.read() }).catch(() => {
      abandon();
      session.refuse("The server does not answer, so nothing was saved.");
    });
    if (!response) return;
    if (!response.ok) return session.refuse(await session.problemIn(response));
    const stem = (!ofPins && shown.name?.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, LONGEST_STEM)) || "wecscope";
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: `${stem}-${name}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  }

  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });

  return {
    download, abandon,
    choose() {
      const input = Object.assign(document.createElement("input"), { type: "file", accept: ".toml,.txt" });
      input.onchange = () => open(input.files[0]);
      input.click();
    },
  };
})();
