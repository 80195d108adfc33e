/** The builder's three tables. Each field is named as the server's errors name it, such as `posts[2].km`. */

import { html } from "../drawing/dom.js";
import { say, sayValue, t } from "../words.js";
import { callsFrom, cellText, short } from "./calls.js";

export const PAGE = 30;
const WHAT = ["kind", "post", "toward", "train", "value"];
const TRAIN_FAULTS = ["failure", "driver", "lamp"];

/** @typedef {(change: () => void, redraw?: boolean) => void} Edit */

/** @param {string} field @param {string} label @param {unknown} value @param {(value: string) => void} set */
function input(field, label, value, set, more = {}) {
  const element = html("input", { "data-field": field, "aria-label": label, ...more });
  element.value = value ?? "";
  element.addEventListener("change", () => set(element.value.trim()));
  return element;
}

/** @param {string} field @param {string} label @param {string[][]} choices @param {string} value @param {(value: string) => void} set */
function select(field, label, choices, value, set) {
  const element = html("select", { "data-field": field, "aria-label": label });
  element.append(...choices.map(([each, text]) => new Option(text, each, false, each === value)));
  element.addEventListener("change", () => set(element.value));
  return element;
}

/** @param {string} name @param {() => void} remove */
function remover(name, remove) {
  const element = html("button", { class: "quiet", "aria-label": t("Remove {name}", { name }) }, "✕");
  element.addEventListener("click", remove);
  return element;
}

/** @param {string} id @param {string[]} headings @param {Node[][]} rows */
function fill(id, headings, rows) {
  const head = html("tr", {}, ...headings.map((text) => html("th", {}, text)), html("td"));
  const body = rows.map((cells) => html("tr", {}, ...cells.map((cell) => html("td", {}, cell))));
  const table = document.getElementById(id);
  table.replaceChildren(html("thead", {}, head), html("tbody", {}, ...body));
  table.hidden = !rows.length;
}

/** Drop what refers to a post or train that is no longer there. @param {any} draft */
export function prune(draft) {
  const [posts, trains] = [draft.posts, draft.trains].map((list) => new Set([undefined, ...list.map(({ id }) => id)]));
  const fits = (/** @type {any} */ each) =>
    [each.post, each.toward, each.on_post].every((id) => posts.has(id)) &&
    [each.train, each.on_train].every((id) => trains.has(id));
  for (const train of draft.trains) train.calls = train.calls.filter(fits);
  for (const list of ["faults", "slips"]) draft[list] = (draft[list] ?? []).filter(fits);
  draft.seats = (draft.seats ?? []).filter((id) => posts.has(id));
}

/** @param {any} draft @param {string} list @param {number} n @param {Edit} edit */
const removal = (draft, list, n, edit) => () =>
  edit(() => {
    draft[list].splice(n, 1);
    prune(draft);
  }, true);

/** @param {any} draft @param {Edit} edit */
export function drawPosts(draft, edit) {
  const rows = draft.posts.map((post, n) => [
    input(`posts[${n + 1}].name`, t("Name"), post.name, (name) => {
      edit(() => Object.assign(post, { name }));
      document.querySelectorAll("#trains th")[n + 2]?.replaceChildren(name);
    }),
    input(`posts[${n + 1}].km`, "km", post.km, (km) => edit(() => Object.assign(post, { km: km && Number(km) })), {
      type: "number",
      step: "any",
    }),
    draft.posts.length > 2 ? remover(post.name, removal(draft, "posts", n, edit)) : "",
  ]);
  fill("posts", [t("Name"), "km"], rows);
}

/** @param {any} draft @param {Edit} edit @param {Record<string, string>} kinds @param {number} first */
export function drawTrains(draft, edit, kinds, first) {
  const choices = Object.entries(kinds).map(([kind, label]) => [kind, say(label)]);
  const rows = draft.trains.slice(first, first + PAGE).map((train, place) => {
    const field = `trains[${first + place + 1}]`;
    const retime = () => {
      const texts = cells.map((cell) => cell.value);
      edit(() => Object.assign(train, { calls: callsFrom(draft.posts, texts) }));
    };
    const cells = draft.posts.map(({ id, name }) =>
      input(`${field}.${id}`, `${train.id}, ${name}`, cellText(train.calls.find(({ post }) => post === id)), retime),
    );
    return [
      input(`${field}.id`, t("Train"), train.id, (id) => edit(() => Object.assign(train, { id }))),
      select(`${field}.kind`, t("Kind"), choices, train.kind ?? "passenger", (kind) =>
        edit(() => Object.assign(train, { kind })),
      ),
      ...cells,
      remover(train.id, removal(draft, "trains", first + place, edit)),
    ];
  });
  fill("trains", [t("Train"), t("Kind"), ...draft.posts.map(({ name }) => name)], rows);
}

/** @param {any} draft @param {Edit} edit @param {{faults: any[], labels: Record<string, string>}} known */
export function drawFaults(draft, edit, known) {
  const name = (/** @type {string} */ id) => draft.posts.find((post) => post.id === id)?.name;
  const key = (/** @type {any} */ fault) => JSON.stringify(fault, WHAT);
  const words = (/** @type {any} */ { kind, post, toward, train, value }) => {
    const where = train ? t("train {train}", { train }) : [name(post), name(toward)].filter(Boolean).join("–");
    return `${say(known.labels[kind] ?? kind)} (${where}${value === undefined ? "" : `, ${sayValue(value)}`})`;
  };
  const onTrains = draft.trains.slice(0, 100).flatMap(({ id }) => TRAIN_FAULTS.map((kind) => ({ kind, train: id })));
  const rows = draft.faults.map((fault, n) => {
    const field = `faults[${n + 1}]`;
    const choices = new Map([...known.faults, ...onTrains, fault].map((each) => [key(each), words(each)]));
    const change = (/** @type {string[]} */ old, /** @type {object} */ fresh) =>
      edit(() => {
        for (const each of old) delete fault[each];
        Object.assign(fault, fresh);
      });
    const placeholder = fault.on_train
      ? `${t("train {train}", { train: fault.on_train })}, ${name(fault.on_post)}`
      : "";
    const setTime = (/** @type {string} */ at) => change(["on_train", "on_post", "after_s"], { at });
    const setLength = (/** @type {string} */ text) => change(["for_s"], text ? { for_s: Number(text) } : {});
    return [
      select(`${field}.kind`, t("Fault"), [...choices], key(fault), (json) => change(WHAT, JSON.parse(json))),
      input(`${field}.at`, t("At"), short(fault.at), setTime, { placeholder }),
      input(`${field}.for_s`, t("Seconds until mended"), fault.for_s, setLength, { type: "number" }),
      remover(words(fault), removal(draft, "faults", n, edit)),
    ];
  });
  fill("faults", [t("Fault"), t("At"), t("Seconds until mended")], rows);
}

/** The field that an error of the server is about, if it names one. @param {any} draft @param {string} message */
export function fieldOf(draft, message) {
  const [, train, call] = message.match(/^trains\[(\d+)\]\.calls\[(\d+)\]/) ?? [];
  if (train) return `trains[${train}].${draft.trains[train - 1].calls[call - 1].post}`;
  const place = (/** @type {string} */ list, /** @type {RegExp} */ pattern) =>
    1 + draft[list].findIndex(({ id }) => id === message.match(pattern)?.[1]);
  const [post, named] = [place("posts", /^(\S+) must lie/), place("trains", /Train (.+?)(?::| must| runs)/)];
  if (post) return `posts[${post}].km`;
  return named ? `trains[${named}]` : message.match(/^([\w.[\]]+?)(?:\.calls)?:/)?.[1];
}
