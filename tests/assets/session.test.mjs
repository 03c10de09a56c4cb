import assert from "node:assert/strict";
import { test } from "node:test";
import { load, pause, plain } from "./load.mjs";

function page(fit = () => {}) {
  const requests = [],
    drawn = {},
    addresses = [],
    dataset = {};
  const fetch = (_, { body }) =>
    new Promise((resolve, reject) => requests.push({ ...JSON.parse(body), resolve, reject }));
  const { session } = load("session.js", {
    wecscope: {
      plots: { sizes: () => ({}), fit },
      pins: { read: () => "" },
      history: { record() {} },
      controls: { show: () => false },
      text: { write: () => false, handOver() {} },
    },
    document: {
      body: { dataset },
      documentElement: { dataset: {} },
      querySelector: () => null,
      getElementById: () => ({ hidden: true }),
      dispatchEvent() {},
    },
    dash_clientside: { set_props: (id, props) => Object.assign(drawn, { [id]: props }) },
    history: { replaceState: (_, __, address) => addresses.push(address) },
    location: { pathname: "/" },
    requestAnimationFrame: setImmediate,
    setTimeout: (work, wait) => setTimeout(work, wait).unref(),
    CustomEvent,
    fetch,
  });
  async function answer(more = {}, status = 200) {
    const reply = { state: {}, pins: null, query: "a=1", props: {}, ...more };
    requests.at(-1).resolve({ ok: status === 200, status, json: async () => reply });
    await pause();
  }
  return { session, requests, drawn, addresses, dataset, answer };
}

test("one request is in flight, and the latest value of a key wins", async () => {
  const { session, requests, answer } = page();
  for (const hs of [1, 2, 3]) session.set({ "sea.hs": hs });
  assert.equal(requests.length, 1);
  await answer({ state: { revision: 7 } });
  assert.deepEqual(requests[1].edits, [{ set: { "sea.hs": 3 } }]);
  assert.equal(requests[1].revision, 7);
});

test("while only jobs are waited for, the page is asked for again once they have changed", async () => {
  const { session, requests, answer } = page();
  const next = async (count) => {
    while (requests.length < count) await new Promise((resolve) => setTimeout(resolve, 20));
    return Object.hasOwn(requests.at(-1), "edits") ? "page" : "glance";
  };
  session.set({ "sea.hs": 1 });
  await answer({ waiting: true, seen: { key: 1 } });
  assert.equal(await next(2), "glance");
  await answer({ jobs: "running" });
  assert.equal(await next(3), "glance");
  await answer({ jobs: "changed" });
  assert.equal(await next(4), "page");
});

test("percentages add up, so none is dropped", async () => {
  const { session, requests, answer } = page();
  for (const value of [1, "-10%", "-10%"]) session.set({ "sea.hs": value });
  await answer();
  assert.equal(requests[1].edits.length, 2);
});

test("edits outlast a server that does not answer", async () => {
  const { session, requests, drawn } = page();
  session.set({ "sea.hs": 1 });
  requests[0].reject(new Error("refused"));
  await pause();
  assert.match(drawn["toast-text"].children, /does not answer/);
  session.set({ "sea.tp": 9 });
  assert.deepEqual(requests[1].edits, [{ set: { "sea.hs": 1 } }, { set: { "sea.tp": 9 } }]);
});

test("a refusal is shown, and leaves the state as it was", async () => {
  const { session, drawn, answer } = page();
  session.send();
  await answer({ error: "Too large.", state: { revision: 1 } }, 413);
  assert.equal(drawn["refusal-text"].children, "Too large.");
  assert.deepEqual(plain(session.state()), {});
});

test("a long link goes behind #, where no server sees it", async () => {
  const { session, addresses, answer } = page();
  for (const query of ["a=1", "a".repeat(5000)]) {
    session.send();
    await answer({ query });
  }
  assert.deepEqual(
    addresses.map((address) => address.slice(0, 3)),
    ["/?a", "/#a"],
  );
});

test("a reset of the zoom outlasts an answer that was on its way", async () => {
  const { session, requests, answer } = page();
  session.set({ "sea.hs": 1 });
  session.unzoom();
  await answer({ state: { revision: 7 } });
  assert.equal(requests[1].revision, 8);
});

test("the page stays busy until figures that an answer has resized are drawn again", async () => {
  let isResized = true;
  const { session, requests, dataset, answer } = page(() => isResized && session.unzoom());
  const until = async (holds) => {
    for (let tries = 0; tries < 200 && !holds(); tries++) await new Promise((resolve) => setTimeout(resolve, 10));
  };
  session.set({ "view.tab": "hull" });
  await answer();
  await until(() => requests.length === 2);
  assert.equal(requests.length, 2);
  assert.equal(dataset.busy, "true");
  isResized = false;
  await answer();
  await until(() => dataset.busy === "false");
  assert.equal(dataset.busy, "false");
});
