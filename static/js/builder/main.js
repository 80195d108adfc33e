/** The builder: a draft scenario, checked by the server at each change and kept in this browser. */

import { TrainGraph } from "../graph/graph.js";
import { say, t } from "../words.js";
import { nextTrain, short } from "./calls.js";
import { drawFaults, drawPosts, drawTrains, fieldOf, PAGE, prune } from "./tables.js";

const STORE = "lineclear-draft";
const $ = (/** @type {string} */ selector) => document.querySelector(selector);
const [form, progress, paging] = [$("#use"), $("#use progress"), $("#paging select")];
const kinds = JSON.parse($("#editor").dataset.kinds);
const plainFields = [...document.querySelectorAll("#editor [data-field]")];
/** @type {string[]} */
const past = [];
let [draft, known, turn] = [{}, { faults: [], labels: {} }, 0];

/** @param {string} text @param {string} [style] */
const tell = (text, style = "") => Object.assign($("#said"), { textContent: text, className: style });

/** `fetch` cannot tell how far an upload has gone. @param {string} path @param {FormData} [body] */
function ask(path, body) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(body ? "POST" : "GET", path);
    request.setRequestHeader("Accept", "application/json");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) =>
      loaded < total ? progress.setAttribute("value", loaded / total) : progress.removeAttribute("value");
    request.onloadend = () => {
      if (request.status === 200) resolve(request.response);
      else reject(new Error(request.response?.detail ?? t("The server does not answer. Your draft is safe.")));
    };
    body?.set("csrf", form.elements.csrf.value);
    request.send(body);
  });
}

/** @param {string} message */
function point(message) {
  const name = (/** @type {string} */ id) => draft.posts.find((post) => post.id === id)?.name ?? id;
  tell(message.replace(/^\S+(?= must lie)|(?<=beyond )\S+(?=\.$)/g, name), "problem");
  const field = fieldOf(draft, message);
  const train = field?.match(/^trains\[(\d+)/)?.[1];
  if (train && Math.floor((train - 1) / PAGE) !== paging.selectedIndex) draw(Math.floor((train - 1) / PAGE));
  for (const element of document.querySelectorAll("[data-field]")) {
    if (`${element.dataset.field}.`.startsWith(`${field}.`)) element.setAttribute("aria-invalid", "true");
  }
}

/** Resolves to the server's answer if the draft is sound. @param {"preview" | "trial"} work */
async function check(work = "preview") {
  const mine = ++turn;
  form.elements.draft.value = JSON.stringify(draft);
  localStorage.setItem(STORE, form.elements.draft.value);
  const answer = await ask(`/build/${work}`, new FormData(form)).catch((error) => error);
  if (mine !== turn) return null;
  for (const element of document.querySelectorAll("[aria-invalid]")) element.removeAttribute("aria-invalid");
  for (const button of form.querySelectorAll("[formaction]")) button.disabled = answer instanceof Error;
  if (answer instanceof Error) return point(answer.message);
  known = answer;
  if (!$("#faults").contains(document.activeElement)) drawFaults(draft, edit, known);
  const figure = $("#graph").cloneNode();
  $("#graph").replaceWith(figure);
  new TrainGraph(figure, answer.layout).show(answer);
  tell(t("Posts: {posts}. Trains: {trains}. No errors.", { posts: draft.posts.length, trains: draft.trains.length }));
  return answer;
}

function draw(page = paging.selectedIndex) {
  draft = { trains: [], faults: [], ...draft };
  const pages = Math.max(1, Math.ceil(draft.trains.length / PAGE));
  paging.replaceChildren(...Array.from({ length: pages }, (_, n) => new Option(`${n * PAGE + 1}–${(n + 1) * PAGE}`)));
  paging.selectedIndex = Math.max(0, Math.min(page, pages - 1));
  $("#paging").hidden = pages === 1;
  for (const element of plainFields) element.value = draft[element.dataset.field] ?? "";
  $("#chance").value = draft.random_faults?.count ?? 0;
  drawPosts(draft, edit);
  drawTrains(draft, edit, kinds, paging.selectedIndex * PAGE);
  drawFaults(draft, edit, known);
}

/** @param {() => unknown} change @param {boolean} [redraw] */
function edit(change, redraw = false) {
  past.push(JSON.stringify(draft));
  $("#undo").disabled = false;
  change();
  if (redraw) draw();
  return check();
}

/** @param {() => Promise<unknown>} work */
async function patiently(work) {
  tell(t("Working…"));
  progress.removeAttribute("value");
  progress.hidden = false;
  await work().catch((error) => tell(error.message, "problem"));
  progress.hidden = true;
}

/** @param {{scenario?: any, changes?: any, notes?: string[]}} loaded */
async function take({ scenario, changes, notes = [] }) {
  const sound = await edit(() => {
    // The old start and end belong to the old timetable.
    draft = scenario ?? { ...draft, ...changes, start: undefined, until: undefined };
    if (changes) prune(draft);
  }, true);
  if (sound && notes.length) tell(notes.map((key) => say(key)).join(" "), "good");
}

/** @param {string} selector @param {string} type @param {(event: Event) => unknown} act */
function on(selector, type, act) {
  for (const element of document.querySelectorAll(selector)) {
    element.addEventListener(type, (event) => {
      event.preventDefault();
      act(event);
    });
  }
}

on("#editor [data-field]", "change", ({ target: { dataset, type, value } }) =>
  edit(() => {
    draft[dataset.field] = (type === "number" ? Number(value) : value) || undefined;
    if (dataset.field !== "title") return;
    draft.id = (
      value
        .normalize("NFKD")
        .toLowerCase()
        .match(/[a-z0-9]+/g)
        ?.join("-") ?? "line"
    ).slice(0, 60);
    draft.summary = undefined;
  }),
);
on("#chance", "change", ({ target }) =>
  edit(() => Object.assign(draft, { random_faults: { ...draft.random_faults, count: Number(target.value) } })),
);
on("#paging select", "change", () => draw());
on("#add-post", "click", () => {
  const number = 1 + Math.max(draft.posts.length, ...draft.posts.map(({ id }) => Number(id.slice(5)) || 0));
  const km = Math.round((draft.posts.at(-1).km + 3) * 1000) / 1000;
  edit(() => draft.posts.push({ id: `post-${number}`, name: t("Post {n}", { n: number }), km }), true);
});
on("#add-down, #add-up", "click", ({ target }) => {
  edit(() => draft.trains.push(nextTrain(draft, target.id === "add-up")));
  draw(Number.POSITIVE_INFINITY);
});
on("#add-fault", "click", () => {
  const at = short(draft.trains[1]?.calls[0]?.depart ?? "08:00");
  edit(
    () => draft.faults.push({ kind: "break", post: draft.posts[0].id, toward: draft.posts[1].id, at, for_s: 300 }),
    true,
  );
});
on("#undo", "click", () => {
  draft = JSON.parse(past.pop());
  $("#undo").disabled = !past.length;
  draw();
  check();
});
on("#trial", "click", () =>
  patiently(async () => {
    const { tally } = (await check("trial")) ?? {};
    if (!tally) return;
    const text = t(
      "Computer keepers brought {arrived} of {trains} trains in. Hazards: {hazards}. Collisions: {collisions}.",
      tally,
    );
    tell(text, tally.hazards || tally.arrived < tally.trains ? "problem" : "good");
    $("#graph").scrollIntoView({ block: "center" });
  }),
);
on("#from", "submit", ({ target }) =>
  patiently(async () => take(await ask(`/build/from/${target.elements.id.value}`))),
);
on("[data-upload]", "submit", ({ target }) => {
  const body = new FormData(target);
  body.set("posts", JSON.stringify(draft.posts));
  body.set("system", draft.system);
  patiently(async () => take(await ask(target.action, body)));
});

/** A first draft has no fixed start, so that its clock follows its trains. */
async function firstDraft() {
  const { posts, trains, system } = (await ask("/build/from/north-kent")).scenario;
  return { id: "my-line", title: t("My line"), system, posts, trains: trains.slice(0, 4) };
}

draft = JSON.parse(localStorage.getItem(STORE)) ?? (await firstDraft());
draw();
check();
