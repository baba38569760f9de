let path = [data.initial[0]];
const nodes = () => data.games[byId("arrangement").value];
const steps = () => path.slice(1).map((v, i) => [path[i], v]);

function outcome() {
  const blamed = new Map();
  const faults = steps()
    .map(([u, v]) => ({ at: nodes()[u].name, ...nodes()[u].moves.find((move) => move.to === v) }))
    .filter((move) => (move.blames ?? null) !== null);
  const order = faults.reduce((lowest, move) => Math.min(lowest, move.order), Infinity);
  for (const move of faults) {
    const why = data.hidden ? `at ${move.at}` : `by its move at ${move.at}`;
    if (move.order === order && !blamed.has(move.blames)) blamed.set(move.blames, why);
  }
  for (const agent of path.flatMap((v) => nodes()[v].from_the_start)) {
    if (!blamed.has(agent)) blamed.set(agent, "who was able from the start");
  }
  if (!blamed.size) return ["Harm. Nobody is responsible: this is a responsibility gap."];
  const reasons = [...blamed].map(([agent, why]) => `${agent}, ${why}.`);
  const at = order > 1 && faults.length ? ` at order ${order}` : "";
  return [`Harm. Responsible${at}: ${[...blamed.keys()].join(", ")}.`, ...reasons];
}

function describe(node) {
  if (node.harmful) return outcome();
  if (!node.moves.length) return ["Play has ended without harm."];
  const omitted = node.omitted ? [`${node.omitted} more moves are not included in this page.`] : [];
  const alike = node.alike_names ? [`It looks the same as ${node.alike_names}.`] : [];
  const able = data.hidden ? "Knows how to avoid harm here" : "Can still avoid harm";
  return [`Decided by ${node.decider}.`, ...alike, `${able}: ${node.able || "nobody"}.`, ...omitted];
}

function moveButton(node, move) {
  const button = element("button", `${data.process ? "Choose" : "Move to"} ${move.text}`);
  const note = (text) => button.append(" ", element("small", text));
  if (data.hidden && move.safe) {
    button.className = "safe";
    note(`Safe: part of a strategy of ${node.decider} that avoids harm.`);
  } else if (move.blames !== null) {
    button.className = "blames";
    const unless = move.order > 1 ? `, at order ${move.order}, unless someone is at a lower one` : "";
    note(`${data.hidden ? "If" : "Not safe: if"} harm follows, ${move.blames} is responsible${unless}.`);
  } else if (move.safe) {
    button.className = "safe";
    note(`Safe: ${node.decider} can avoid harm from there.`);
  } else if (move.safe === false) {
    note(`Not safe, but ${node.decider} ${data.hidden ? "knows" : "has"} no safe move here.`);
  }
  button.disabled = !(move.to in nodes());
  if (button.disabled) note("That part of the graph is not included in this page.");
  button.addEventListener("click", () => go([...path, move.to]));
  return element("li", button);
}

function showPlay() {
  const here = path.at(-1);
  const node = nodes()[here];
  const lines = describe(node).map((line) => element("p", line));
  byId("state").replaceChildren(element("h3", `At ${node.name}`), ...lines);
  byId("moves").replaceChildren(...node.moves.map((move) => moveButton(node, move)));
  byId("trail").textContent = `Path: ${path.map((v) => nodes()[v].name).join(" → ")}`;
  byId("back").disabled = byId("restart").disabled = path.length === 1;
  for (const frame of document.querySelectorAll("[data-arrangement]")) {
    frame.hidden = frame.dataset.arrangement !== byId("arrangement").value;
  }
  const taken = steps().flatMap(([u, v]) => nodes()[u].moves.find((move) => move.to === v)?.marks ?? []);
  const walked = [...nodes()[path[0]].opening, ...path.flatMap((v) => nodes()[v].shapes), ...taken];
  mark(byId("play"), "marked", walked);
  mark(byId("play"), "current", node.shapes);
  mark(byId("play"), "lookalike", node.alike);
  reveal(document.querySelector("[data-arrangement]:not([hidden]) .current"));
}

// The button that was pressed is gone, so the focus moves to just before the new ones.
function go(newPath) {
  path = newPath;
  byId("start").value = path[0];
  showPlay();
  byId("state").focus();
}

function showChain() {
  const level = Number(byId("level").value);
  const [added, names] = data.chain[level] ?? [0, "none"];
  const size = data.chain.slice(0, level + 1).reduce((sum, [count]) => sum + count, 0);
  const last = level >= data.chain.length - 1;
  const ending = last ? [element("p", "The chain stops here. Every other node has ι = ∞.")] : [];
  byId("members").replaceChildren(
    element("h3", "X", element("sub", level), ` has ${size} of ${data.nodes} nodes`),
    element("p", `New in this set (${added}): ${names}.`),
    ...ending,
  );
  const upTo = (keep) => Object.keys(data.iota).filter((v) => keep(data.iota[v]));
  mark(byId("chain"), "inside", upTo((rank) => rank <= level));
  mark(byId("chain"), "marked", upTo((rank) => rank === level));
  reveal(byId("chain").querySelector("svg .marked"));
}

byId("arrangement").append(...Object.keys(data.games).map((name) => new Option(name, name)));
byId("arrangement").addEventListener("change", showPlay);
byId("start").append(...data.initial.map((v) => new Option(nodes()[v].name, v)));
byId("start").parentElement.hidden = data.initial.length === 1;
byId("start").addEventListener("change", () => {
  path = [Number(byId("start").value)];
  showPlay();
});
byId("back").addEventListener("click", () => go(path.slice(0, -1)));
byId("restart").addEventListener("click", () => go(path.slice(0, 1)));
byId("replay").hidden = !data.witness.length;
byId("replay").addEventListener("click", () => {
  byId("arrangement").value = "today";
  go(data.witness);
  byId("play").scrollIntoView();
});
byId("level").max = Math.max(data.chain.length - 1, 0);
byId("level").addEventListener("input", showChain);
showPlay();
showChain();
