// The page's state and its one line to the server.
// Only one request is in flight. Edits made meanwhile wait, and the latest value of each key wins.
// A request that has no edit of its own is given up for the first that comes.
window.wecscope ??= Object();

wecscope.session = (() => {
  const SLOW_MS = 1000,
    WATCHDOG_MS = 120000,
    RETRY_MS = 1500,
    POLL_MS = { soonest: 80, latest: 1000 },
    PAUSE_MS = 400,
    LONGEST_QUERY = 4000;
  const drawn = new Map();
  let state = /** @type {PageState} */ ({});
  /** @type {Edit[]} */
  let queue = [];
  let wanted = false,
    flight = null,
    isReplaceable = false,
    retry = null,
    offline = false,
    unzooming = false,
    editedAt = 0;

  /** @param {Edit} [edit] */
  function send(edit) {
    const keys = (item) => Object.keys(item?.set ?? {}).join();
    const addsUp = keys(edit) === "pins.add" || JSON.stringify(edit?.set ?? {}).includes("%");
    if (edit?.set && keys(edit) === keys(queue.at(-1)) && !addsUp) queue.pop();
    if (edit) {
      queue.push(edit);
      editedAt = performance.now();
    }
    wanted = true;
    if (!flight) fly();
    else if (edit && isReplaceable) flight.abort("replaced");
  }

  async function fly() {
    clearTimeout(retry);
    retry = null;
    const edits = queue.splice(0),
      controller = new AbortController();
    flight = controller;
    isReplaceable = !edits.length;
    const timers = [
      setTimeout(() => draw({ slow: { hidden: false } }), SLOW_MS),
      setTimeout(() => controller.abort("watchdog"), WATCHDOG_MS),
    ];
    if (unzooming) state = { ...state, spans: {}, revision: state.revision + 1 };
    wanted = unzooming = false;
    document.body.dataset.busy = "true";
    /** @type {Reply} */
    let reply = null;
    try {
      const theme = /** @type {PageRequest["theme"]} */ (document.documentElement.dataset.theme);
      const surroundings = {
        theme,
        dragging: Boolean(dragging()),
        sizes: wecscope.plots.sizes(Boolean(dragging())),
        pins: wecscope.pins.read(),
      };
      const response = await post("api/view", { ...state, ...surroundings, edits }, controller.signal);
      if (response.ok) reply = await response.json();
      else if ([502, 503, 504].includes(response.status)) throw new Error(response.statusText);
      else refuse(await problemIn(response));
    } catch {
      if (!controller.signal.aborted) return reconnect(edits);
      if (controller.signal.reason === "watchdog")
        refuse("The server took too long over this change, so it was not made.");
    } finally {
      timers.forEach(clearTimeout);
      flight = null;
      draw({ slow: { hidden: true } });
    }
    if (controller.signal.reason === "replaced" && !reply) return fly();
    if (offline || (edits.length && !document.getElementById("toast-undo").hidden)) toast("");
    offline = false;
    if (reply) accept(reply, edits);
    // The next request leaves before the drawing starts, so that the server and the browser work side by side.
    if (wanted) fly();
    else if (reply?.waiting) askAgain(reply.seen, pollDelay());
    if (reply) show(reply.props);
    document.dispatchEvent(new CustomEvent("wecscope:reply", { detail: reply }));
    if (!flight) requestAnimationFrame(() => setTimeout(afterPainting));
  }

  // An answer may itself resize the figures, by opening a tab or lengthening the verdict. Then the work is not over.
  function afterPainting() {
    if (!flight) wecscope.plots.fit();
    document.body.dataset.busy = String(Boolean(flight));
  }

  /**
   * @param {Reply} reply
   * @param {Edit[]} edits
   */
  function accept(reply, edits) {
    wecscope.history.record(state, reply, edits);
    state = reply.state;
    if (reply.news) toast(reply.news, { undoable: reply.pins !== null });
    if (reply.pins !== null) wecscope.pins.write(reply.pins);
    // A link that could not be opened stays in the address bar, where it can be mended.
    if (reply.query === null || (!edits.length && !document.getElementById("refusal").hidden)) return;
    // Servers refuse very long addresses, but never see what follows "#".
    const mark = reply.query.length > LONGEST_QUERY ? "#" : "?";
    writeAddress(location.pathname + mark + reply.query, state.memory);
  }

  // Changing the address is slow, and browsers limit how often it may happen, so it waits for a pause in a drag.
  let addressTimer = null;
  function writeAddress(address, memory) {
    const write = () => history.replaceState({ memory }, "", address); // What is set aside outlasts a reload.
    clearTimeout(addressTimer);
    if (wanted || dragging()) addressTimer = setTimeout(write, PAUSE_MS);
    else write();
  }

  // A glance at the jobs costs the server little, so the page is drawn again only when they have something new.
  function askAgain(seen, delay) {
    const mine = setTimeout(async () => {
      const response = seen && (await post("api/jobs", { seen }).catch(() => null));
      const jobs = response?.ok && (await response.json().catch(() => null))?.jobs;
      if (retry !== mine) return; // A request has left meanwhile.
      if (jobs === "running" || jobs === "queued") askAgain(seen, jobs === "queued" ? POLL_MS.latest : pollDelay());
      else send();
    }, delay);
    retry = mine;
  }

  // Each answer is drawn, which takes time from the job. So the longer it runs, the less often the page asks.
  function pollDelay() {
    const share = (performance.now() - editedAt) / 5;
    return Math.min(Math.max(share, dragging() ? PAUSE_MS / 2 : POLL_MS.soonest), POLL_MS.latest);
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
      const text = JSON.stringify(values),
        changed = drawn.get(id) !== text;
      if (values.figure) wecscope.sketch.handOver(id, values.figure, changed);
      const isText = changed && "children" in values;
      drawn.set(id, text);
      if (isText && (flight || dragging()) && wecscope.text.write(id, values)) continue;
      if (isText) wecscope.text.handOver(id, values);
      if (changed && "spec" in values && wecscope.controls.show(id, values.spec)) continue;
      if (changed)
        dash_clientside.set_props(id, values.figure ? { figure: wecscope.plots.withZoom(id, values.figure) } : values);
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

  /** @type {typeof wecscope.session.post} */
  const post = (path, body, signal) => fetch(path, { method: "POST", body: JSON.stringify(body), signal });
  const problemIn = async (response) =>
    (await response.json().catch(() => null))?.error ?? "The server failed on this change, so it was not made.";

  function refuse(message) {
    draw({ refusal: { hidden: !message }, "refusal-text": { children: message } });
  }

  let toastTimer = null;
  function toast(message, { lasting = false, undoable = false } = {}) {
    draw({ toast: { hidden: !message }, "toast-text": { children: message }, "toast-undo": { hidden: !undoable } });
    clearTimeout(toastTimer);
    if (message && !lasting)
      toastTimer = setTimeout(() => toast(""), Math.max(undoable ? 6000 : 2500, 70 * message.length));
  }

  const busy = () => Boolean(flight || queue.length);
  const openAddress = () => send({ link: location.search + location.hash, memory: history.state?.memory });

  return {
    send,
    draw,
    post,
    problemIn,
    refuse,
    toast,
    start() {
      openAddress();
      wecscope.pins.sendTyped();
      wecscope.plots.watch();
      addEventListener("hashchange", openAddress);
    },
    set: (changes) => send({ set: changes }),
    busy,
    dragging,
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
      unzooming = true; // Not in the state yet, which an answer on its way would replace.
      send();
    },
  };
})();
