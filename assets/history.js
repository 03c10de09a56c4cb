// Undo, redo and reset, over drafts of the case. One drag of a slider is one step.
window.wecscope ??= {};

wecscope.history = (() => {
  const DEPTH = 200;
  const past = [], future = [];
  let origin = null, gesture = null, heading = null;

  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const showButtons = () => wecscope.session.draw({ undo: { disabled: !past.length }, redo: { disabled: !future.length } });

  function travel(from, to) {
    if (!from.length) return;
    to.push(heading ?? wecscope.session.state().draft);
    heading = from.pop();
    gesture = null;
    wecscope.session.send({ restore: heading, travelling: true });
    showButtons();
  }

  return {
    record(before, reply, edits) {
      origin = reply.origin ?? origin ?? reply.state.draft;
      const made = edits.filter((edit) => !edit.travelling);
      if (edits.some((edit) => edit.restore === heading)) heading = null;
      if (!before || !made.length || same(before, reply.state.draft)) return;
      const current = made.at(-1).gesture ?? null;
      if (current === null || current !== gesture) past.push(before);
      if (past.length > DEPTH) past.shift();
      gesture = current;
      future.length = 0;
      showButtons();
    },
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    reset: () => wecscope.session.send({ restore: origin }),
  };
})();
