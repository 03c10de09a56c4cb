// The page's state and its one line to the server.
// Only one request is in flight. Edits made meanwhile wait, and the latest value of each key wins.
window.wecscope ??= {};

wecscope.session = (() => {
  const SLOW_MS = 1000, WATCHDOG_MS = 120000, RETRY_MS = 1500, POLL_MS = 400, PAUSE_MS = 400, LONGEST_QUERY = 4000;
  const drawn = new Map();
  let state = {}, queue = [], wanted = false, flight = null, retry = null, offline = false;

  function send(edit) {
    const keys = (item) => Object.keys(item?.set ?? {}).join();
    if (edit?.set && keys(edit) === keys(queue.at(-1)) && keys(edit) !== "pins.add") queue.pop();
    if (edit) queue.push(edit);
    wanted = true;
    if (!flight) fly();
  }

  async function fly() {
    clearTimeout(retry);
    const edits = queue.splice(0), controller = (flight = new AbortController());
    const timers = [
      setTimeout(() => draw({ slow: { hidden: false } }), SLOW_MS),
      setTimeout(() => controller.abort("watchdog"), WATCHDOG_MS),
    ];
    wanted = false;
    document.body.dataset.busy = "true";
    let reply = null;
    try {
      const { theme } = document.documentElement.dataset;
      const surroundings = { theme, dragging: Boolean(dragging()), sizes: wecscope.plots.sizes(), pins: wecscope.pins.read() };
      const response = await post("api/view", { ...state, ...surroundings, edits }, controller.signal);
      if (response.ok) reply = await response.json();
      else if ([502, 503, 504].includes(response.status)) throw new Error(response.statusText);
      else refuse(await problemIn(response));
      await nextFrame();
    } catch {
      if (controller.signal.reason !== "cancelled") return reconnect(edits);
    } finally {
      timers.forEach(clearTimeout);
      flight = null;
      draw({ slow: { hidden: true } });
    }
    if (offline || (edits.length && !document.getElementById("toast-undo").hidden)) toast("");
    offline = false;
    if (reply) accept(reply, edits);
    // The next request leaves before the drawing starts, so that the server and the browser work side by side.
    if (wanted) fly();
    else if (reply?.waiting) retry = setTimeout(send, POLL_MS);
    if (reply) show(reply.props);
    document.dispatchEvent(new CustomEvent("wecscope:reply", { detail: reply }));
    if (!flight) requestAnimationFrame(() => setTimeout(() => (document.body.dataset.busy = String(!!flight))));
  }

  function accept(reply, edits) {
    wecscope.history.record(state.draft, reply, edits);
    state = reply.state;
    if (reply.news) toast(reply.news, { undoable: reply.pins !== null });
    if (reply.pins !== null) wecscope.pins.write(reply.pins);
    // A link that could not be opened stays in the address bar, where it can be mended.
    if (reply.query === null || (!edits.length && !document.getElementById("refusal").hidden)) return;
    // Servers refuse very long addresses, but never see what follows "#".
    const mark = reply.query.length > LONGEST_QUERY ? "#" : "?";
    writeAddress(location.pathname + mark + reply.query);
  }

  // Changing the address is slow, and browsers limit how often it may happen, so it waits for a pause in a drag.
  let addressTimer = null;
  function writeAddress(address) {
    const write = () => history.replaceState(null, "", address);
    clearTimeout(addressTimer);
    if (wanted || dragging()) addressTimer = setTimeout(write, PAUSE_MS);
    else write();
  }

  function reconnect(edits) {
    queue.unshift(...edits);
    offline = true;
    toast("The server does not answer. Your inputs are kept, and the page keeps trying.", { lasting: true });
    retry = setTimeout(send, RETRY_MS);
  }

  // Only what changed is handed to Dash.
  function draw(props) {
    for (const [id, values] of Object.entries(props)) {
      const text = JSON.stringify(values), changed = drawn.get(id) !== text;
      if (values.figure) wecscope.sketch.handOver(id, values.figure, changed);
      if (changed) dash_clientside.set_props(id, values.figure ? { figure: wecscope.plots.withZoom(id, values.figure) } : values);
      drawn.set(id, text);
    }
  }

  // In the middle of a drag, figures are sketched where that is possible. They are drawn in full at the first pause.
  let catchUp = null;
  function show(props) {
    clearTimeout(catchUp);
    if (!flight && !dragging()) return draw(props);
    const rest = Object.entries(props).filter(([id, { figure }]) => !(figure && wecscope.sketch.draw(id, figure)));
    draw(Object.fromEntries(rest));
    catchUp = setTimeout(() => flight || draw(props), PAUSE_MS);
  }
  const dragging = () => document.querySelector("[data-slider]:active");

  // Pointer moves that piled up during the last drawing are delivered before a frame. Hidden tabs have no frames.
  const nextFrame = () => new Promise((resolve) => (requestAnimationFrame(resolve), setTimeout(resolve, 30)));

  const post = (path, body, signal) => fetch(path, { method: "POST", body: JSON.stringify(body), signal });
  const problemIn = async (response) =>
    (await response.json().catch(() => null))?.error ?? "The server failed on this change, so it was not made.";

  function refuse(message) {
    draw({ refusal: { hidden: !message }, "refusal-text": { children: message } });
  }

  let toastTimer = null;
  function toast(message, { lasting, undoable } = {}) {
    draw({ toast: { hidden: !message }, "toast-text": { children: message }, "toast-undo": { hidden: !undoable } });
    clearTimeout(toastTimer);
    if (message && !lasting) toastTimer = setTimeout(() => toast(""), undoable ? 6000 : 2500);
  }

  const busy = () => Boolean(flight || queue.length);
  const openAddress = () => send({ link: location.search + location.hash });

  return {
    send, draw, post, problemIn, refuse, toast,
    start() {
      openAddress();
      wecscope.plots.watch();
      addEventListener("hashchange", openAddress);
    },
    set: (changes) => send({ set: changes }),
    busy,
    // Resolves once every edit so far has been answered.
    settled: () =>
      new Promise((resolve) => {
        const check = () => (busy() ? document.addEventListener("wecscope:reply", check, { once: true }) : resolve());
        check();
      }),
    state: () => state,
    cancel() {
      queue = [];
      wanted = true;
      flight?.abort("cancelled");
    },
    unzoom() {
      state = { ...state, spans: {}, revision: state.revision + 1 };
      send();
    },
  };
})();
